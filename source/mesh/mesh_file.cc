#include "base/text.h"
#include "mesh/face_table.h"
#include "mesh/hexahedral_split.h"
#include "mesh/mesh_format.h"
#include "mesh/mesh_limits.h"
#include "mesh/mesh_readers.h"

#include <algorithm>

namespace tertium {
namespace {

/// Where the serendipity interpolation of a cell puts the centre of one of its faces, or its own.
Coordinates serendipity_position(const Mesh &mesh, const MeshCell &cell,
                                 const LocalNodes &corners) {
  const ShapeFacts &table = shape_table(cell.shape);
  const auto is_corner = [&](unsigned int vertex) {
    return std::find(corners.begin(), corners.end(), vertex) != corners.end();
  };
  const Coordinates &origin = mesh.nodes[cell.nodes[corners[0]]];
  Coordinates offset{};
  for (std::size_t n = 0; table.node_parents[n].size() <= 2; ++n) {
    const LocalNodes &parents = table.node_parents[n];
    if (!std::all_of(parents.begin(), parents.end(), is_corner))
      continue;
    const double weight = parents.size() == 1 ? -0.25 : 2. / static_cast<double>(corners.size());
    for (unsigned int d = 0; d < 3; ++d)
      offset[d] += weight * (mesh.nodes[cell.nodes[n]][d] - origin[d]);
  }
  return {origin[0] + offset[0], origin[1] + offset[1], origin[2] + offset[2]};
}

void complete_serendipity_cells(Mesh &mesh) {
  std::map<std::vector<unsigned int>, unsigned int> centre_of_corners;
  for (MeshCell &cell : mesh.cells)
    for (std::size_t n = 0; n < cell.nodes.size(); ++n) {
      if (cell.nodes[n] != no_index)
        continue;
      const LocalNodes &corners = shape_table(cell.shape).node_parents[n];
      std::vector<unsigned int> key = corners;
      for (unsigned int &corner : key)
        corner = cell.nodes[corner];
      std::sort(key.begin(), key.end());
      const auto [centre, is_new] = centre_of_corners.emplace(std::move(key), mesh.nodes.size());
      if (is_new)
        mesh.nodes.push_back(serendipity_position(mesh, cell, corners));
      cell.nodes[n] = centre->second;
    }
}

FileMesh read_by_content(const std::filesystem::path &file, const GeometryParameters &parameters,
                         std::optional<double> cell_size) {
  const std::string format = mesh_format(file);
  if (format == ".geo")
    return read_geo(file, parameters);
  if (format == ".step")
    return read_step(file, cell_size);
  if (format == ".msh")
    return read_msh(file);
  return format == ".inp" ? read_inp(file) : read_with_gmsh(file, read_mesh_bytes(file), format);
}

} // namespace

std::string read_mesh_bytes(const std::filesystem::path &file, std::uintmax_t bytes_so_far) {
  // The text, its decoded copy and the mesh are all in memory at once.
  constexpr double memory_per_byte = 6;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  const std::uintmax_t total = bytes_so_far + (error ? 0 : size);
  if (total > max_mesh_file_bytes)
    throw InputError({file.string()}, "The mesh takes " + std::to_string(total) +
                                          " bytes; the limit is " +
                                          std::to_string(max_mesh_file_bytes) + ".");
  if (const auto shortage = memory_shortage(memory_per_byte * static_cast<double>(total)))
    throw InputError({file.string()},
                     "Reading this mesh " + *shortage + ". Use a coarser mesh with Refinements.");
  return read_bytes(file, max_mesh_file_bytes);
}

Mesh read_mesh_file(const std::filesystem::path &file, const GeometryParameters &parameters,
                    std::optional<double> cell_size, MeshFileFacts *facts) {
  FileMesh read = read_by_content(file, parameters, cell_size);
  complete_serendipity_cells(read.mesh);
  make_cells_uniform(read);
  if (facts != nullptr)
    *facts = read.facts;
  prepare_mesh(read.mesh, {file.string()}, read.locate);
  return std::move(read.mesh);
}

} // namespace tertium
