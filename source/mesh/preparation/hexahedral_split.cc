#include "mesh/preparation/hexahedral_split.h"

#include "base/text.h"
#include "mesh/face_table.h"
#include "mesh/mesh_limits.h"

#include <boost/pending/disjoint_sets.hpp>

#include <cmath>
#include <set>

namespace tertium {
namespace {

using Corners = std::array<Coordinates, 8>;

/// The end of the edge that starts at @p vertex of a hexahedron and runs along @p axis.
unsigned int beyond(unsigned int vertex, unsigned int axis) {
  return vertex ^ (1U << axis);
}

/// A cell as the splitting sees it. A wedge has a triangle in x and y, and runs along z.
struct Parent {
  enum Kind { hexahedron, wedge, tetrahedron } kind = hexahedron;
  LocalNodes vertices; ///< Of the cell: for a wedge, its lower and then its upper three.
};

unsigned int count_vertices(const MeshCell &cell) {
  return std::set(cell.nodes.begin(), cell.nodes.begin() + vertex_count(cell.shape)).size();
}

std::optional<Parent> as_wedge(const MeshCell &cell) {
  if (count_vertices(cell) != 6)
    return std::nullopt;
  for (unsigned int along = 0; along < 3; ++along) {
    const unsigned int first = 1U << (along + 1) % 3, second = 1U << (along + 2) % 3;
    const LocalNodes round{0, first, first | second, second};
    LocalNodes lower;
    LocalNodes upper;
    for (std::size_t k = 0; k < 4; ++k) {
      const unsigned int here = round[k], next = round[(k + 1) % 4];
      if (cell.nodes[here] != cell.nodes[next] ||
          cell.nodes[beyond(here, along)] != cell.nodes[beyond(next, along)]) {
        lower.push_back(here);
        upper.push_back(beyond(here, along));
      }
    }
    lower.insert(lower.end(), upper.begin(), upper.end());
    if (lower.size() == 6)
      return Parent{Parent::wedge, lower};
  }
  return std::nullopt;
}

/// The node in the middle of the edge between two nodes of the mesh; no_index for none.
unsigned int middle_node(const MeshCell &cell, unsigned int from, unsigned int to) {
  const std::vector<LocalNodes> &parents = shape_table(cell.shape).node_parents;
  for (std::size_t n = 0; n < cell.nodes.size(); ++n)
    if (parents[n].size() == 2 &&
        std::minmax(cell.nodes[parents[n][0]], cell.nodes[parents[n][1]]) == std::minmax(from, to))
      return cell.nodes[n];
  return no_index;
}

void simplify_collapsed(MeshCell &cell) {
  const ShapeFacts &table = shape_table(cell.shape);
  if (table.is_simplex || count_vertices(cell) != table.dimension + 1)
    return;
  MeshCell simplex{table.dimension == 2 ? CellShape::triangle : CellShape::tetrahedron, {}};
  for (unsigned int v = 0; v < table.n_vertices; ++v)
    if (std::count(simplex.nodes.begin(), simplex.nodes.end(), cell.nodes[v]) == 0)
      simplex.nodes.push_back(cell.nodes[v]);
  for (const LocalNodes &ends : shape_table(simplex.shape).node_parents) {
    if (ends.size() == 1)
      continue;
    const auto is_joined = [&](const LocalNodes &edge) {
      return edge.size() == 2 && std::minmax(cell.nodes[edge[0]], cell.nodes[edge[1]]) ==
                                     std::minmax(simplex.nodes[ends[0]], simplex.nodes[ends[1]]);
    };
    if (std::none_of(table.node_parents.begin(), table.node_parents.end(), is_joined))
      return;
    if (cell.nodes.size() > table.n_vertices)
      simplex.nodes.push_back(middle_node(cell, simplex.nodes[ends[0]], simplex.nodes[ends[1]]));
  }
  cell = std::move(simplex);
}

/// The box at one vertex of a simplex, in the weights of its vertices 1, 2 and 3.
Corners box_at_vertex(unsigned int vertex, unsigned int dimension) {
  Corners corners{};
  for (unsigned int corner = 0; corner < 1U << dimension; ++corner) {
    LocalNodes among{vertex};
    for (unsigned int d = 0; d < dimension; ++d)
      if ((corner >> d & 1U) != 0)
        among.push_back((vertex + d + 1) % (dimension + 1));
    for (const unsigned int v : among)
      if (v > 0)
        corners[corner][v - 1] = 1 / static_cast<double>(among.size());
  }
  return corners;
}

class HexahedralSplitter {
public:
  HexahedralSplitter(Mesh &mesh, std::vector<Parent> all)
      : mesh(mesh), cells(std::move(mesh.cells)), parents(std::move(all)) {
    mesh.cells.clear();
    find_split_edges();
  }

  /// Returns the parent of each new cell.
  std::vector<unsigned int> run() {
    std::vector<unsigned int> origins;
    std::vector<unsigned int> firsts;
    for (unsigned int cell = 0; cell < cells.size(); ++cell) {
      firsts.push_back(mesh.cells.size());
      for (const Corners &corners : children_of(cell))
        add_child(cell, corners);
      origins.resize(mesh.cells.size(), cell);
    }
    firsts.push_back(mesh.cells.size());
    for (Region &region : mesh.regions)
      for (const unsigned int cell : std::exchange(region.cells, {}))
        for (unsigned int child = firsts[cell]; child < firsts[cell + 1]; ++child)
          region.cells.push_back(child);
    split_face_groups();
    return origins;
  }

private:
  /// The old vertices that a point lies between, with their weights in whole numbers.
  using Place = std::vector<std::pair<unsigned int, long>>;

  unsigned int edge_of(unsigned int cell, unsigned int from, unsigned int to) {
    const std::vector<unsigned int> &nodes = cells[cell].nodes;
    return edges.try_emplace(std::minmax(nodes[from], nodes[to]), edges.size() + 1).first->second;
  }

  /// The edges of triangles are split, and with them all that run beside them. They are set 0.
  void find_split_edges() {
    std::vector<std::pair<unsigned int, unsigned int>> alike;
    for (unsigned int cell = 0; cell < cells.size(); ++cell) {
      const auto &[kind, v] = parents[cell];
      for (unsigned int a = 0; a < v.size(); ++a)
        for (unsigned int b = 0; b < a; ++b)
          if (kind == Parent::tetrahedron || (kind == Parent::wedge && a / 3 == b / 3))
            alike.emplace_back(0, edge_of(cell, v[a], v[b]));
          else if (kind == Parent::wedge && a == b + 3)
            alike.emplace_back(edge_of(cell, v[0], v[3]), edge_of(cell, v[a], v[b]));
          else if (kind == Parent::hexahedron && ((a ^ b) == 1 || (a ^ b) == 2 || (a ^ b) == 4))
            alike.emplace_back(edge_of(cell, 0, a ^ b), edge_of(cell, a, b));
    }
    sheets.emplace(edges.size() + 1);
    for (const auto &[first, second] : alike)
      sheets->union_set(first, second);
  }

  unsigned int pieces_along(unsigned int cell, unsigned int from, unsigned int to) {
    return sheets->find_set(edge_of(cell, from, to)) == sheets->find_set(0U) ? 2 : 1;
  }

  std::vector<Corners> children_of(unsigned int cell) {
    const auto &[kind, v] = parents[cell];
    if (kind == Parent::tetrahedron)
      return {box_at_vertex(0, 3), box_at_vertex(1, 3), box_at_vertex(2, 3), box_at_vertex(3, 3)};
    std::vector<Corners> children{{}};
    if (kind == Parent::wedge)
      children = {box_at_vertex(0, 2), box_at_vertex(1, 2), box_at_vertex(2, 2)};
    for (unsigned int axis = kind == Parent::wedge ? 2 : 0; axis < 3; ++axis) {
      const unsigned int pieces =
          pieces_along(cell, v[0], v[kind == Parent::wedge ? 3 : 1U << axis]);
      for (Corners corners : std::exchange(children, {}))
        for (unsigned int piece = 0; piece < pieces; ++piece) {
          for (unsigned int k = 0; k < 1U << axis; ++k) {
            corners[beyond(k, axis)] = corners[k];
            corners[k][axis] = static_cast<double>(piece) / pieces;
            corners[beyond(k, axis)][axis] = (piece + 1.0) / pieces;
          }
          children.push_back(corners);
        }
    }
    return children;
  }

  std::vector<double> vertex_weights(unsigned int cell, const Coordinates &point) const {
    const auto &[x, y, z] = point;
    if (parents[cell].kind == Parent::wedge)
      return {(1 - x - y) * (1 - z), x * (1 - z), y * (1 - z), (1 - x - y) * z, x * z, y * z};
    const std::size_t count = parents[cell].vertices.size();
    const ShapeValues basis(cells[cell].shape, count, point);
    return {basis.values.begin(), basis.values.begin() + count};
  }

  Coordinates position_in(unsigned int index, const Coordinates &point) const {
    const MeshCell &cell = cells[index];
    Coordinates position{};
    const auto add = [&](unsigned int node, double weight) {
      for (unsigned int d = 0; d < 3; ++d)
        position[d] += weight * mesh.nodes[node][d];
    };
    if (parents[index].kind != Parent::wedge) {
      const ShapeValues basis(cell.shape, cell.nodes.size(), point);
      for (std::size_t n = 0; n < cell.nodes.size(); ++n)
        add(cell.nodes[n], basis.values[n]);
      return position;
    }

    // Each curved edge adds its bulge, as in the wedge of 15 nodes.
    const std::vector<double> weights = vertex_weights(index, point);
    const auto vertex = [&](unsigned int k) { return cell.nodes[parents[index].vertices[k]]; };
    for (unsigned int a = 0; a < 6; ++a) {
      add(vertex(a), weights[a]);
      for (unsigned int b = 0; b < a; ++b)
        if (const unsigned int middle = middle_node(cell, vertex(a), vertex(b));
            middle != no_index) {
          const double bulge =
              4 * weights[a] * (a == b + 3 ? 1 - point[2] : weights[b % 3] + weights[b % 3 + 3]);
          add(middle, bulge);
          add(vertex(a), -bulge / 2);
          add(vertex(b), -bulge / 2);
        }
    }
    return position;
  }

  unsigned int node_at(unsigned int cell, const Coordinates &point) {
    constexpr double common_denominator = 3 << 12;
    Place place;
    const std::vector<double> weights = vertex_weights(cell, point);
    for (std::size_t k = 0; k < weights.size(); ++k)
      if (const long weight = std::lround(common_denominator * weights[k]); weight != 0)
        place.emplace_back(cells[cell].nodes[parents[cell].vertices[k]], weight);
    std::sort(place.begin(), place.end());
    const auto [entry, is_new] =
        nodes.try_emplace(place, place.size() == 1 ? place[0].first : mesh.nodes.size());
    if (is_new && place.size() > 1)
      mesh.nodes.push_back(position_in(cell, point));
    places[entry->second] = &entry->first;
    return entry->second;
  }

  void add_child(unsigned int cell, const Corners &corners) {
    const ShapeFacts &box = shape_table(CellShape::hexahedron);
    const bool is_curved = cells[cell].nodes.size() > vertex_count(cells[cell].shape);
    MeshCell child{CellShape::hexahedron, {}};
    for (std::size_t n = 0; n < (is_curved ? box.node_parents.size() : box.n_vertices); ++n) {
      Coordinates point{};
      for (const unsigned int corner : box.node_parents[n])
        for (unsigned int d = 0; d < 3; ++d)
          point[d] += corners[corner][d] / static_cast<double>(box.node_parents[n].size());
      child.nodes.push_back(node_at(cell, point));
    }
    mesh.cells.push_back(std::move(child));
  }

  void split_face_groups() {
    std::multimap<std::set<unsigned int>, std::vector<unsigned int>> by_old_face;
    for (const MeshCell &cell : mesh.cells)
      for (unsigned int f = 0; f < 6; ++f) {
        const std::vector<unsigned int> face = face_vertices(cell, f);
        std::set<unsigned int> around;
        for (const unsigned int node : face)
          for (const auto &entry : *places.at(node))
            around.insert(entry.first);
        if (around.size() <= 4)
          by_old_face.emplace(std::move(around), face);
      }
    for (FaceGroup &group : mesh.face_groups)
      for (const std::vector<unsigned int> &face : std::exchange(group.faces, {}))
        for (auto [piece, end] = by_old_face.equal_range({face.begin(), face.end()}); piece != end;
             ++piece)
          group.faces.push_back(piece->second);
  }

  Mesh &mesh;
  const std::vector<MeshCell> cells;
  const std::vector<Parent> parents;
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> edges; // numbered from 1
  std::optional<boost::disjoint_sets_with_storage<>> sheets;
  std::map<Place, unsigned int> nodes;
  std::map<unsigned int, const Place *> places; // by node
};

} // namespace

const LocalNodes &wedge_as_hexahedron() {
  constexpr unsigned int none = no_index;
  static const LocalNodes nodes{0, 1, 2,  2,  3,  4,  5,    5,    8,    7,    6,    2,    11,  10,
                                9, 5, 12, 13, 14, 14, none, none, none, none, none, none, none};
  return nodes;
}

void make_cells_uniform(FileMesh &file) {
  Mesh &mesh = file.mesh;
  for (MeshCell &cell : mesh.cells)
    simplify_collapsed(cell);
  if (mesh.dimension == 2)
    return;
  std::vector<Parent> parents;
  std::array<std::size_t, 3> counts{};
  for (unsigned int index = 0; index < mesh.cells.size(); ++index) {
    const MeshCell &cell = mesh.cells[index];
    const bool is_whole = count_vertices(cell) == vertex_count(cell.shape);
    const std::optional<Parent> parent = !is_whole ? as_wedge(cell)
                                         : cell.shape == CellShape::hexahedron
                                             ? Parent{Parent::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7}}
                                             : Parent{Parent::tetrahedron, {0, 1, 2, 3}};
    if (!parent)
      throw InputError(file.locate(index),
                       std::string("The mesh is degenerate: a cell uses one node twice, and is no "
                                   "wedge or tetrahedron. ") +
                           supported_cells);
    ++counts[parents.emplace_back(*parent).kind];
  }
  if (counts[Parent::hexahedron] == parents.size() || counts[Parent::tetrahedron] == parents.size())
    return;

  const double most_cells = 8 * static_cast<double>(parents.size());
  check_mesh_fits(most_cells, most_cells * bytes_per_mesh_cell, file.locate(0));
  std::vector<unsigned int> origins = HexahedralSplitter(mesh, std::move(parents)).run();
  file.facts.notices.push_back(
      formatted("The mesh's %u hexahedra, %u wedges and %u tetrahedra are split into %u hexahedra.",
                counts[0], counts[1], counts[2], origins.size()));
  if (std::vector<unsigned int> &elements = file.facts.numbering.cell_elements; !elements.empty())
    elements = origins;
  file.locate = [locate = file.locate, origins = std::move(origins)](unsigned int cell) {
    return locate(origins[cell]);
  };
}

} // namespace tertium
