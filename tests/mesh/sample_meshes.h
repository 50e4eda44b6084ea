#pragma once

#include "mesh/cell_geometry.h"
#include "mesh/mesh_tools.h"

#include <tertium/mesh/mesh_generator.h>

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>

namespace tertium::mesh_tests {

using Settings = std::map<std::string, std::string>;

inline const SourceLocation here{"case.prm", 7};

/// Runs a registered generator and prepares its mesh.
inline Mesh generated(const std::string &name, unsigned int dimension, const Settings &settings) {
  const std::unique_ptr<Plugin> plugin =
      registered_plugins(typeid(MeshGenerator)).at(name).create();
  dealii::ParameterHandler prm;
  plugin->declare_parameters(prm);
  for (const auto &[key, value] : settings)
    prm.set(key, value);
  plugin->finish_parameters();
  Mesh mesh = dynamic_cast<const MeshGenerator &>(*plugin).generate(dimension);
  prepare_mesh(mesh, here);
  return mesh;
}

/// A box 3 wide (and 2 deep) with the layers lower (1 high), gap (0.5) and upper (2).
inline Mesh stack(unsigned int dimension, const std::string &cell_type) {
  return generated("layers", dimension,
                   {{"Extent", dimension == 2 ? "3" : "3, 2"},
                    {"Cells", dimension == 2 ? "3" : "3, 2"},
                    {"Layers", "lower: 1: 2, gap: 0.5: 1, upper: 2: 1"},
                    {"Cell type", cell_type}});
}

/// Adds the other nodes of second-order cells, at their places in the straight cells.
inline void raise_order(Mesh &mesh) {
  std::map<LocalNodes, unsigned int> node_between;
  for (MeshCell &cell : mesh.cells) {
    const ShapeTable &table = shape_table(cell.shape);
    const CellGeometry geometry(mesh, cell);
    for (std::size_t n = table.n_vertices; n < table.node_points.size(); ++n) {
      LocalNodes parents = table.node_parents[n];
      for (unsigned int &parent : parents)
        parent = cell.nodes[parent];
      std::sort(parents.begin(), parents.end());
      const auto [entry, is_new] = node_between.emplace(parents, mesh.nodes.size());
      if (is_new)
        mesh.nodes.push_back(
            geometry.position(ShapeValues(cell.shape, table.n_vertices, table.node_points[n])));
      cell.nodes.push_back(entry->second);
    }
  }
}

/// The message of the @p Error that @p action throws.
template <typename Error = InputError, typename Action>
std::string refusal(const Action &action) {
  try {
    action();
  } catch (const Error &error) {
    return error.what();
  }
  return "accepted";
}

inline testing::AssertionResult mentions(const std::string &text,
                                         std::initializer_list<const char *> parts) {
  for (const char *part : parts)
    if (text.find(part) == std::string::npos)
      return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
  return testing::AssertionSuccess();
}

/// A folder that is removed with this object.
class ScratchFolder {
public:
  ScratchFolder() {
    std::string pattern = (std::filesystem::temp_directory_path() / "tertium-test-XXXXXX").string();
    if (mkdtemp(pattern.data()) == nullptr)
      throw std::runtime_error("Cannot make " + pattern);
    folder = pattern;
  }
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }

  std::filesystem::path path(const std::string &name) const { return folder / name; }

  std::filesystem::path write(const std::string &name, const std::string &bytes) const {
    std::filesystem::create_directories(path(name).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

private:
  std::filesystem::path folder;
};

} // namespace tertium::mesh_tests
