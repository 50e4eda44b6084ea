#pragma once

#include "mesh/cell_geometry.h"
#include "mesh/mesh_tools.h"
#include "simulation/describe_mesh.h"
#include "test_support.h"

#include <tertium/mesh/mesh_generator.h>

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
    const ShapeFacts &table = shape_table(cell.shape);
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

/// The number that ends the first line of describe_mesh() to start with @p heading, after @p below.
inline double described(const Mesh &mesh, const std::string &below, const std::string &heading) {
  const std::string text = describe_mesh(mesh);
  const std::size_t line = text.find('\n' + heading, text.find(below));
  if (line == std::string::npos)
    throw std::runtime_error("No '" + heading + "' in:\n" + text);
  return std::stod(text.substr(text.rfind(' ', text.find('\n', line + 1))));
}

inline double total_measure(const Mesh &mesh) {
  return described(mesh, "Cells:", "Total");
}

inline double region_measure(const Mesh &mesh, const std::string &name) {
  return described(mesh, "Regions:", "  " + name);
}

inline double face_measure(const Mesh &mesh, const std::string &name) {
  return described(mesh, "Face groups:", "  " + name);
}

/// @p text with its first @p from replaced.
inline std::string edited(std::string text, const std::string &from, const std::string &to) {
  return text.replace(text.find(from), from.size(), to);
}

/// ASCII @p text as other editors and systems save it.
inline std::vector<std::string> text_variants(const std::string &text) {
  std::string crlf, cr, spaced, utf16 = "\xFF\xFE";
  for (const char c : text) {
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    cr += c == '\n' ? '\r' : c;
    spaced += c == '\n' ? " \t\n\n  " : std::string(1, c);
    (utf16 += c) += '\0';
  }
  return {"\xEF\xBB\xBF" + text, crlf, cr, spaced, utf16, text.substr(0, text.size() - 1)};
}

struct MeshFolder : ScratchFolder {
  Mesh read(const std::string &name, const std::string &bytes) const {
    return read_mesh_file(write(name, bytes));
  }

  MeshFileFacts facts_of(const std::string &name, const std::string &bytes) const {
    MeshFileFacts facts;
    read_mesh_file(write(name, bytes), {}, {}, &facts);
    return facts;
  }

  /// One to a line.
  std::string notices_of(const std::string &name, const std::string &bytes) const {
    std::string text;
    for (const std::string &notice : facts_of(name, bytes).notices)
      text += notice + '\n';
    return text;
  }

  std::string refusal_of(const std::string &name, const std::string &bytes) const {
    return message_of([&] { read(name, bytes); });
  }
};

inline MeshOutline outline_of(const Mesh &mesh) {
  return WholeMesh{mesh, {}}.survey();
}

} // namespace tertium::mesh_tests
