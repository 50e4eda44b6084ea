#include "mesh/readers/gmsh/gmsh_model.h"

#include "base/text.h"
#include "mesh/face_table.h"
#include "mesh/preparation/hexahedral_split.h"

#include <gmsh.h>

#include <cmath>
#include <unordered_map>

namespace tertium {
namespace {

/// The elements of one type in one entity.
struct GmshBlock {
  int type;
  GmshElementType kind;
  std::vector<std::size_t> tags;
  std::vector<std::size_t> nodes;
};

CellShape gmsh_cell_shape(const GmshElementType &kind) {
  if (kind.dimension == 2)
    return kind.n_vertices == 3 ? CellShape::triangle : CellShape::quadrilateral;
  return kind.n_vertices == 4 ? CellShape::tetrahedron : CellShape::hexahedron;
}

/// For each node in Gmsh's order, its index into MeshCell::nodes.
LocalNodes gmsh_node_slots(int type, const ShapeFacts &table) {
  std::string name;
  int dimension = 0, order = 0, n_nodes = 0, n_vertices = 0;
  std::vector<double> local;
  gmsh::model::mesh::getElementProperties(type, name, dimension, order, n_nodes, local, n_vertices);
  LocalNodes slots;
  for (int n = 0; n < n_nodes; ++n) {
    Coordinates point{};
    for (int d = 0; d < dimension; ++d) {
      // Gmsh's boxes run from -1 to 1.
      const double x = local.at(n * dimension + d);
      point[d] = std::round(table.is_simplex ? 2 * x : x + 1) / 2;
    }
    slots.push_back(table.node_at(point));
  }
  return slots;
}

/// The physical groups of one dimension, and the ones that each entity is in.
template <typename Group>
struct PhysicalGroups {
  explicit PhysicalGroups(int dimension) {
    gmsh::vectorpair tags;
    gmsh::model::getPhysicalGroups(tags, dimension);
    for (const auto &tag : tags) {
      std::string name;
      gmsh::model::getPhysicalName(dimension, tag.second, name);
      std::vector<int> entities;
      gmsh::model::getEntitiesForPhysicalGroup(dimension, tag.second, entities);
      for (const int entity : entities)
        of_entity[entity].push_back(groups.size());
      groups.push_back({trimmed(decode_text(name)), tag.second, {}});
    }
  }

  std::vector<Group> groups;
  std::map<int, std::vector<std::size_t>> of_entity;
};

class GmshExtractor {
public:
  GmshExtractor(int dimension, SourceLocation where) : where(std::move(where)) {
    result.mesh.dimension = dimension;
    std::vector<std::size_t> tags;
    std::vector<double> xyz, parametric;
    gmsh::model::mesh::getNodes(tags, xyz, parametric, -1, -1, false, false);
    node_of_tag.reserve(tags.size());
    for (std::size_t n = 0; n < tags.size(); ++n) {
      node_of_tag.emplace(tags[n], n);
      result.mesh.nodes.push_back({xyz[3 * n], xyz[3 * n + 1], xyz[3 * n + 2]});
    }
  }

  void add_cells(int dimension, bool only_grouped) {
    PhysicalGroups<Region> physical(dimension);
    gmsh::vectorpair entities;
    gmsh::model::getEntities(entities, dimension);
    for (const auto &entity : entities) {
      const std::vector<std::size_t> &groups = physical.of_entity[entity.second];
      if (only_grouped && groups.empty() && !physical.groups.empty())
        continue;
      const auto first = static_cast<unsigned int>(result.mesh.cells.size());
      for (const GmshBlock &block : blocks_of(dimension, entity.second))
        add_cell_block(block);
      for (const std::size_t g : groups)
        for (unsigned int c = first; c < result.mesh.cells.size(); ++c)
          physical.groups[g].cells.push_back(c);
    }
    result.mesh.regions = std::move(physical.groups);
  }

  void add_faces(int dimension) {
    PhysicalGroups<FaceGroup> physical(dimension);
    for (const auto &[entity, groups] : physical.of_entity)
      for (const GmshBlock &block : blocks_of(dimension, entity))
        for (std::size_t e = 0; e < block.tags.size(); ++e) {
          std::vector<unsigned int> face(block.kind.n_vertices);
          for (std::size_t v = 0; v < face.size(); ++v)
            face[v] = node(block, e, v);
          for (const std::size_t g : groups)
            physical.groups[g].faces.push_back(face);
        }
    result.mesh.face_groups = std::move(physical.groups);
  }

  GmshMesh take() { return std::move(result); }

private:
  std::vector<GmshBlock> blocks_of(int dimension, int entity) const {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> tags, nodes;
    gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
    std::vector<GmshBlock> blocks;
    for (std::size_t b = 0; b < types.size(); ++b) {
      const std::optional<GmshElementType> kind = supported_gmsh_type(types[b]);
      if (!kind)
        throw InputError(where, unsupported_gmsh_type(types[b]));
      blocks.push_back({types[b], *kind, std::move(tags[b]), std::move(nodes[b])});
    }
    return blocks;
  }

  void add_wedges(const GmshBlock &block) {
    // For each node in Abaqus's order, its place in Gmsh's.
    constexpr std::array<unsigned int, 15> places{0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11};
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      MeshCell cell{CellShape::hexahedron, wedge_as_hexahedron()};
      cell.nodes.resize(block.kind.n_nodes == 6 ? 8 : cell.nodes.size());
      for (unsigned int &slot : cell.nodes)
        slot = slot == no_index ? no_index : node(block, e, places[slot]);
      result.mesh.cells.push_back(std::move(cell));
      result.element_tags.push_back(block.tags[e]);
    }
  }

  void add_cell_block(const GmshBlock &block) {
    if (block.kind.n_vertices == 6) {
      add_wedges(block);
      return;
    }
    const CellShape shape = gmsh_cell_shape(block.kind);
    const ShapeFacts &table = shape_table(shape);
    const LocalNodes slots = gmsh_node_slots(block.type, table);
    const std::size_t size =
        slots.size() > table.n_vertices ? table.node_points.size() : table.n_vertices;
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      MeshCell cell{shape, std::vector<unsigned int>(size, no_index)};
      for (std::size_t n = 0; n < slots.size(); ++n)
        cell.nodes[slots[n]] = node(block, e, n);
      result.mesh.cells.push_back(std::move(cell));
      result.element_tags.push_back(block.tags[e]);
    }
  }

  unsigned int node(const GmshBlock &block, std::size_t element, std::size_t local) const {
    const auto found = node_of_tag.find(block.nodes[element * block.kind.n_nodes + local]);
    if (found == node_of_tag.end())
      throw InputError(where, "Element " + std::to_string(block.tags[element]) +
                                  " uses a node that Gmsh did not keep. Save the mesh again.");
    return found->second;
  }

  SourceLocation where;
  GmshMesh result;
  std::unordered_map<std::size_t, unsigned int> node_of_tag;
};

} // namespace

std::optional<GmshElementType> supported_gmsh_type(int type) {
  static const std::map<int, GmshElementType> types{
      {15, {0, 1, 1}},  {1, {1, 2, 2}},   {8, {1, 2, 3}},   {2, {2, 3, 3}},
      {9, {2, 3, 6}},   {3, {2, 4, 4}},   {16, {2, 4, 8}},  {10, {2, 4, 9}},
      {4, {3, 4, 4}},   {11, {3, 4, 10}}, {5, {3, 8, 8}},   {17, {3, 8, 20}},
      {12, {3, 8, 27}}, {6, {3, 6, 6}},   {18, {3, 6, 15}}, {13, {3, 6, 18}}};
  const auto found = types.find(type);
  return found == types.end() ? std::nullopt : std::optional(found->second);
}

std::string unsupported_gmsh_type(int type) {
  std::string kind = "elements of order 3 or more, or of an unknown kind";
  if (type == 7 || type == 14 || type == 19)
    kind = "pyramids";
  return "The mesh has " + kind + " (Gmsh element type " + std::to_string(type) + "). " +
         supported_cells;
}

int meshed_dimension() {
  for (int dimension = 3; dimension > 0; --dimension) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, dimension);
    if (!types.empty())
      return dimension;
  }
  return 0;
}

GmshMesh extract_gmsh_mesh(bool only_grouped, const SourceLocation &where) {
  const int dimension = meshed_dimension();
  if (dimension < 2)
    throw InputError(where, "The mesh has no surface or volume cells. Once there is any physical "
                            "group, Gmsh saves only what is in one, so add a Physical Surface or "
                            "Physical Volume.");
  GmshExtractor extractor(dimension, where);
  extractor.add_cells(dimension, only_grouped);
  extractor.add_faces(dimension - 1);
  return extractor.take();
}

} // namespace tertium
