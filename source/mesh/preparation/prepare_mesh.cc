#include "base/sort_uniquely.h"
#include "base/text.h"
#include "mesh/mesh_tools.h"
#include "mesh/preparation/mesh_checks.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tertium {
namespace {

template <typename Group>
bool name_is_taken(const std::vector<Group> &groups, const std::string &name) {
  return std::any_of(groups.begin(), groups.end(),
                     [&](const Group &group) { return folded(group.name) == name; });
}

/// For each cell, the first one with the same vertices.
std::vector<unsigned int> first_equal_cells(const Mesh &mesh) {
  using VertexSet = std::array<unsigned int, 8>;
  std::vector<std::pair<VertexSet, unsigned int>> keys(mesh.cells.size());
  for (unsigned int c = 0; c < keys.size(); ++c) {
    VertexSet &vertices = keys[c].first;
    vertices.fill(no_index);
    std::copy_n(mesh.cells[c].nodes.begin(), vertex_count(mesh.cells[c].shape), vertices.begin());
    std::sort(vertices.begin(), vertices.end());
    keys[c].second = c;
  }
  std::sort(keys.begin(), keys.end());
  std::vector<unsigned int> first(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i)
    first[keys[i].second] =
        i > 0 && keys[i].first == keys[i - 1].first ? first[keys[i - 1].second] : keys[i].second;
  return first;
}

/// Returns the former index of each cell that is left.
std::vector<unsigned int> merge_repeated_cells(Mesh &mesh) {
  std::vector<unsigned int> new_index = first_equal_cells(mesh);
  std::vector<unsigned int> kept;
  for (unsigned int c = 0; c < new_index.size(); ++c) {
    if (new_index[c] != c) {
      new_index[c] = new_index[new_index[c]];
      continue;
    }
    new_index[c] = static_cast<unsigned int>(kept.size());
    std::swap(mesh.cells[kept.size()], mesh.cells[c]);
    kept.push_back(c);
  }
  mesh.cells.resize(kept.size());
  for (Region &region : mesh.regions) {
    for (unsigned int &cell : region.cells)
      cell = new_index[cell];
    sort_uniquely(region.cells);
  }
  return kept;
}

void complete_regions(Mesh &mesh) {
  std::vector<Region> &regions = mesh.regions;
  const auto is_useless = [](const Region &region) {
    return region.cells.empty() || (region.name.empty() && region.number < 0);
  };
  regions.erase(std::remove_if(regions.begin(), regions.end(), is_useless), regions.end());

  std::vector<bool> grouped(mesh.cells.size());
  Region rest{"ungrouped", 0, {}};
  for (const Region &region : regions) {
    for (const unsigned int cell : region.cells)
      grouped[cell] = true;
    if (region.number == 0)
      rest.number = -1;
  }
  for (unsigned int c = 0; c < grouped.size(); ++c)
    if (!grouped[c])
      rest.cells.push_back(c);
  while (name_is_taken(regions, rest.name))
    rest.name += '_';
  if (!rest.cells.empty())
    regions.push_back(std::move(rest));
}

void keep_faces_of_cells(FaceGroup &group, const FaceTable &table) {
  const auto is_stray = [&](const std::vector<unsigned int> &face) {
    const auto [begin, end] = table.find(face);
    return begin == end;
  };
  auto &faces = group.faces;
  faces.erase(std::remove_if(faces.begin(), faces.end(), is_stray), faces.end());
  for (std::vector<unsigned int> &face : faces)
    std::sort(face.begin(), face.end());
  sort_uniquely(faces);
}

/// The boundary faces in the plane where @p sign times coordinate @p axis is greatest.
std::vector<std::vector<unsigned int>> outermost_faces(const Mesh &mesh,
                                                       const std::vector<CellFace> &boundary,
                                                       unsigned int axis, double sign) {
  const auto height = [&](unsigned int node) { return sign * mesh.nodes[node][axis]; };
  double top = -std::numeric_limits<double>::infinity();
  for (const CellFace &side : boundary)
    for (const unsigned int vertex : side.key)
      if (vertex != no_index)
        top = std::max(top, height(vertex));

  std::vector<std::vector<unsigned int>> faces;
  for (const CellFace &side : boundary) {
    const MeshCell &cell = mesh.cells[side.cell];
    double depth = 0;
    for (const unsigned int node : cell.nodes)
      depth = std::max(depth, height(side.key[0]) - height(node));
    // Relative to the cell, so that neither units nor thin layers matter.
    const double lowest = top - 1e-4 * depth;
    const auto is_on_top = [&](unsigned int v) { return v == no_index || height(v) >= lowest; };
    if (std::all_of(side.key.begin(), side.key.end(), is_on_top))
      faces.push_back(face_vertices(cell, side.face));
  }
  return faces;
}

void name_bounding_box(Mesh &mesh, const FaceTable &table) {
  std::vector<CellFace> boundary;
  for (std::size_t i = 0; i < table.sides().size(); ++i)
    if (table.is_alone(i))
      boundary.push_back(table.sides()[i]);
  for (unsigned int axis = 0; axis < mesh.dimension; ++axis)
    for (const double sign : {-1., 1.}) {
      const std::string name = std::string(1, "xyz"[axis]) + (sign < 0 ? "_min" : "_max");
      if (name_is_taken(mesh.face_groups, name))
        continue;
      FaceGroup group{name, -1, outermost_faces(mesh, boundary, axis, sign)};
      if (!group.faces.empty())
        mesh.face_groups.push_back(std::move(group));
    }
}

void drop_unused_nodes(Mesh &mesh) {
  std::vector<unsigned int> new_index(mesh.nodes.size(), no_index);
  for (const MeshCell &cell : mesh.cells)
    for (const unsigned int node : cell.nodes)
      new_index[node] = 0;
  unsigned int count = 0;
  for (std::size_t n = 0; n < new_index.size(); ++n)
    if (new_index[n] != no_index) {
      mesh.nodes[count] = mesh.nodes[n];
      new_index[n] = count++;
    }
  mesh.nodes.resize(count);
  const auto renumber = [&](std::vector<unsigned int> &nodes) {
    for (unsigned int &node : nodes)
      node = new_index[node];
  };
  for (MeshCell &cell : mesh.cells)
    renumber(cell.nodes);
  for (FaceGroup &group : mesh.face_groups)
    std::for_each(group.faces.begin(), group.faces.end(), renumber);
}

/// Accepts a 2D mesh in any plane z = const and moves it to z = 0.
void flatten_plane_mesh(Mesh &mesh, const CellLocator &locate) {
  const Coordinates first = mesh.nodes[mesh.cells[0].nodes[0]];
  double extent = 0;
  for (const MeshCell &cell : mesh.cells)
    for (const unsigned int node : cell.nodes)
      extent = std::max({extent, std::abs(mesh.nodes[node][0] - first[0]),
                         std::abs(mesh.nodes[node][1] - first[1])});
  const double tolerance = 1e-6 * extent + 1e-14 * std::abs(first[2]);
  for (unsigned int c = 0; c < mesh.cells.size(); ++c)
    for (const unsigned int node : mesh.cells[c].nodes)
      if (std::abs(mesh.nodes[node][2] - first[2]) > tolerance)
        throw InputError(
            locate(c), "The mesh has only surface cells, and they are not in one plane z = const. "
                       "Shells are not supported: put a 2D mesh in the x-y plane, or mesh the "
                       "volume (in Gmsh, it also needs a Physical Volume).");
  for (Coordinates &node : mesh.nodes)
    node[2] = 0;
}

} // namespace

void prepare_mesh(Mesh &mesh, const SourceLocation &where, const CellLocator &locate) {
  check_structure(mesh, where, locate);
  if (mesh.dimension == 2)
    flatten_plane_mesh(mesh, locate);
  orient_cells(mesh, locate);
  const std::vector<unsigned int> former_index = merge_repeated_cells(mesh);
  complete_regions(mesh);

  const FaceTable faces(mesh);
  check_neighbours(mesh, faces, [&](unsigned int cell) { return locate(former_index[cell]); });
  name_bounding_box(mesh, faces);
  for (FaceGroup &group : mesh.face_groups)
    keep_faces_of_cells(group, faces);
  drop_unused_nodes(mesh);
}

void prepare_mesh(Mesh &mesh, const SourceLocation &where) {
  prepare_mesh(mesh, where, [&](unsigned int) { return where; });
}

} // namespace tertium
