#include <tertium/base/errors.h>

#include "mesh/cell_shape.h"
#include "mesh/own_triangulation.h"

#include <deal.II/distributed/tria_base.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace tertium {
namespace {

template <typename ReferenceCell>
CellShape shape_of(const ReferenceCell &cell) {
  if (cell.is_hyper_cube())
    return cell.get_dimension() == 2 ? CellShape::quadrilateral : CellShape::hexahedron;
  if (cell.is_simplex())
    return cell.get_dimension() == 2 ? CellShape::triangle : CellShape::tetrahedron;
  throw InputError("The triangulation has wedges or pyramids. Tertium takes triangles, "
                   "quadrilaterals, tetrahedra and hexahedra.");
}

template <typename Accessor>
std::vector<unsigned int> vertex_indices_of(const Accessor &object) {
  std::vector<unsigned int> vertices(object.n_vertices());
  for (unsigned int v = 0; v < vertices.size(); ++v)
    vertices[v] = object.vertex_index(v);
  return vertices;
}

template <typename Group>
std::vector<Group> numbered_groups(std::map<unsigned int, Group> groups,
                                   const std::map<unsigned int, std::string> &names) {
  std::vector<Group> list;
  list.reserve(groups.size());
  for (auto &[id, group] : groups) {
    group.number = static_cast<int>(id);
    if (const auto name = names.find(id); name != names.end())
      group.name = name->second;
    list.push_back(std::move(group));
  }
  return list;
}

template <int dim>
bool uses_manifolds(const dealii::Triangulation<dim, dim> &triangulation) {
  const auto is_curved = [&](const auto &object) {
    return object->manifold_id() != dealii::numbers::flat_manifold_id;
  };
  for (const auto &cell : triangulation.active_cell_iterators()) {
    for (const unsigned int line : cell->line_indices())
      if (is_curved(cell->line(line)))
        return true;
    for (const auto &face : cell->face_iterators())
      if (is_curved(face) || is_curved(cell))
        return true;
  }
  return false;
}

/// Adds the nodes of second order, where deal.II's quadratic mapping has them.
template <int dim>
void follow_manifolds(const dealii::Triangulation<dim, dim> &triangulation, Mesh &mesh) {
  const dealii::MappingQ<dim> mapping(2);
  std::map<std::vector<unsigned int>, unsigned int> node_between;
  for (const auto &cell : triangulation.active_cell_iterators()) {
    MeshCell &record = mesh.cells[cell->active_cell_index()];
    const ShapeFacts &shape = shape_table(record.shape);
    for (unsigned int node = shape.n_vertices; node < shape.node_points.size(); ++node) {
      std::vector<unsigned int> parents;
      for (const unsigned int vertex : shape.node_parents[node])
        parents.push_back(record.nodes[vertex]);
      std::sort(parents.begin(), parents.end());
      const auto [entry, is_new] = node_between.emplace(parents, mesh.nodes.size());
      record.nodes.push_back(entry->second);
      if (!is_new)
        continue;
      dealii::Point<dim> point;
      for (unsigned int d = 0; d < dim; ++d)
        point[d] = shape.node_points[node][d];
      point = shape.is_simplex ? cell->line(node - shape.n_vertices)->center(true)
                               : mapping.transform_unit_to_real_cell(cell, point);
      Coordinates &added = mesh.nodes.emplace_back();
      for (unsigned int d = 0; d < dim; ++d)
        added[d] = point[d];
    }
  }
}

} // namespace

template <int dim>
void check_is_serial(const dealii::Triangulation<dim, dim> &triangulation) {
  using Distributed = dealii::parallel::DistributedTriangulationBase<dim, dim>;
  if (dynamic_cast<const Distributed *>(&triangulation) != nullptr)
    throw InputError("The triangulation is a distributed one. Tertium needs a serial one, the same "
                     "on every rank, and shares it out itself.");
  if (triangulation.n_levels() == 0)
    throw InputError("The triangulation has no cells. Fill it before you pass it to Tertium.");
}

template <int dim>
Mesh active_cells_of(const dealii::Triangulation<dim, dim> &triangulation,
                     const std::map<unsigned int, std::string> &region_names,
                     const std::map<unsigned int, std::string> &face_names) {
  check_is_serial(triangulation);
  Mesh mesh;
  mesh.dimension = dim;
  mesh.nodes.resize(triangulation.n_vertices());
  for (std::size_t v = 0; v < mesh.nodes.size(); ++v)
    for (unsigned int d = 0; d < dim; ++d)
      mesh.nodes[v][d] = triangulation.get_vertices()[v][d];

  std::map<unsigned int, Region> regions;
  std::map<unsigned int, FaceGroup> face_groups;
  for (const auto &cell : triangulation.active_cell_iterators()) {
    regions[cell->material_id()].cells.push_back(cell->active_cell_index());
    mesh.cells.push_back({shape_of(cell->reference_cell()), vertex_indices_of(*cell)});
    for (const unsigned int f : cell->face_indices())
      if (cell->at_boundary(f))
        face_groups[cell->face(f)->boundary_id()].faces.push_back(
            vertex_indices_of(*cell->face(f)));
  }
  mesh.regions = numbered_groups(std::move(regions), region_names);
  mesh.face_groups = numbered_groups(std::move(face_groups), face_names);
  if (uses_manifolds(triangulation))
    follow_manifolds(triangulation, mesh);
  return mesh;
}

template <int dim>
Mesh to_mesh(const dealii::Triangulation<dim, dim> &triangulation,
             const std::map<unsigned int, std::string> &region_names,
             const std::map<unsigned int, std::string> &face_names) {
  Mesh mesh = active_cells_of(triangulation, region_names, face_names);
  for (const auto &cell : triangulation.active_cell_iterators())
    for (const unsigned int line : cell->line_indices())
      if (cell->line(line)->has_children())
        throw InputError("to_mesh() got a triangulation with hanging nodes, which a Mesh cannot "
                         "hold. Pass the triangulation itself to the Simulation.");
  return mesh;
}

template void check_is_serial(const dealii::Triangulation<2, 2> &);
template void check_is_serial(const dealii::Triangulation<3, 3> &);
template Mesh active_cells_of(const dealii::Triangulation<2, 2> &, const OwnTriangulation::Names &,
                              const OwnTriangulation::Names &);
template Mesh active_cells_of(const dealii::Triangulation<3, 3> &, const OwnTriangulation::Names &,
                              const OwnTriangulation::Names &);
template Mesh to_mesh(const dealii::Triangulation<2, 2> &,
                      const std::map<unsigned int, std::string> &,
                      const std::map<unsigned int, std::string> &);
template Mesh to_mesh(const dealii::Triangulation<3, 3> &,
                      const std::map<unsigned int, std::string> &,
                      const std::map<unsigned int, std::string> &);

} // namespace tertium
