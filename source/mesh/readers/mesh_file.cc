#include "base/text.h"
#include "mesh/face_table.h"
#include "mesh/mesh_limits.h"
#include "mesh/node_cells.h"
#include "mesh/preparation/hexahedral_split.h"
#include "mesh/readers/common/skipped_input.h"
#include "mesh/readers/mesh_format.h"
#include "mesh/readers/mesh_readers.h"

#include <algorithm>
#include <set>

namespace tertium {
namespace {

/// Where the serendipity interpolation of a cell puts the centre of an edge or a face, or its own.
Coordinates serendipity_position(const Mesh &mesh, const MeshCell &cell,
                                 const LocalNodes &corners) {
  const ShapeFacts &table = shape_table(cell.shape);
  const auto is_corner = [&](unsigned int vertex) {
    return std::find(corners.begin(), corners.end(), vertex) != corners.end();
  };
  const Coordinates &origin = mesh.nodes[cell.nodes[corners[0]]];
  Coordinates offset{};
  if (corners.size() == 2) {
    const Coordinates &end = mesh.nodes[cell.nodes[corners[1]]];
    return {(origin[0] + end[0]) / 2, (origin[1] + end[1]) / 2, (origin[2] + end[2]) / 2};
  }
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

/// The sorted vertices of which a cell's node @p n is the centre.
std::vector<unsigned int> corners_around(const MeshCell &cell, std::size_t n) {
  std::vector<unsigned int> corners = shape_table(cell.shape).node_parents[n];
  for (unsigned int &corner : corners)
    corner = cell.nodes[corner];
  std::sort(corners.begin(), corners.end());
  return corners;
}

using CentreNodes = std::map<std::vector<unsigned int>, unsigned int>;

/// Nastran lets a cell leave out any node on an edge, where another cell may have one.
CentreNodes nodes_for_bare_edges(const Mesh &mesh) {
  CentreNodes nodes;
  const auto visit_edges = [&](bool bare, const auto &visit) {
    for (const MeshCell &cell : mesh.cells)
      for (std::size_t n = 0; n < cell.nodes.size(); ++n)
        if (shape_table(cell.shape).node_parents[n].size() == 2 &&
            (cell.nodes[n] == no_index) == bare)
          visit(corners_around(cell, n), cell.nodes[n]);
  };
  std::set<std::vector<unsigned int>> bare_edges;
  visit_edges(true, [&](const auto &ends, unsigned int) { bare_edges.insert(ends); });
  if (!bare_edges.empty())
    visit_edges(false, [&](const auto &ends, unsigned int node) {
      if (bare_edges.count(ends) > 0)
        nodes.emplace(ends, node);
    });
  return nodes;
}

void complete_serendipity_cells(Mesh &mesh) {
  CentreNodes centre_of_corners = nodes_for_bare_edges(mesh);
  for (MeshCell &cell : mesh.cells)
    for (std::size_t n = 0; n < cell.nodes.size(); ++n) {
      if (cell.nodes[n] != no_index)
        continue;
      const LocalNodes &corners = shape_table(cell.shape).node_parents[n];
      const auto [centre, is_new] =
          centre_of_corners.emplace(corners_around(cell, n), mesh.nodes.size());
      if (is_new)
        mesh.nodes.push_back(serendipity_position(mesh, cell, corners));
      cell.nodes[n] = centre->second;
    }
}

/// For what Gmsh has read, where no line is known.
FileMesh with_free_faces_noted(FileMesh read, const std::filesystem::path &file) {
  const NodeCells around(read.mesh);
  SkippedInput skipped;
  for (const FaceGroup &group : read.mesh.face_groups)
    for (const std::vector<unsigned int> &face : group.faces)
      if (!around.share_a_cell(face))
        skipped.add(SkippedInput::no_solid,
                    (face.size() == 2 ? "a free line of " : "a free face of ") +
                        in_quotes(label(group)),
                    {file.string()});
  for (std::string &notice : skipped.notices())
    read.facts.notices.push_back(std::move(notice));
  return read;
}

FileMesh read_by_content(const std::filesystem::path &file, const GeometryParameters &parameters,
                         std::optional<double> cell_size) {
  static const std::map<std::string, FileMesh (*)(const std::filesystem::path &)> own_readers{
      {".inp", read_inp}, {".bdf", read_nastran}, {".unv", read_unv}, {".vtk", read_vtk}};
  const std::string format = mesh_format(file);
  if (const auto own = own_readers.find(format); own != own_readers.end())
    return own->second(file);
  if (format == ".step")
    return read_step(file, cell_size);
  return with_free_faces_noted(format == ".geo" ? read_geo(file, parameters)
                               : format == ".msh"
                                   ? read_msh(file)
                                   : read_with_gmsh(file, read_mesh_bytes(file), format),
                               file);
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

void complete_mesh(FileMesh &read, const std::filesystem::path &file) {
  complete_serendipity_cells(read.mesh);
  make_cells_uniform(read);
  prepare_mesh(read.mesh, {file.string()}, read.locate);
  if (read.facts.numbering.cell_elements.size() != read.mesh.cells.size())
    read.facts.numbering = {}; // Repeated cells have been merged.
}

Mesh read_mesh_file(const std::filesystem::path &file, const GeometryParameters &parameters,
                    std::optional<double> cell_size, MeshFileFacts *facts) {
  FileMesh read = read_by_content(file, parameters, cell_size);
  complete_mesh(read, file);
  if (facts != nullptr)
    *facts = std::move(read.facts);
  return std::move(read.mesh);
}

} // namespace tertium
