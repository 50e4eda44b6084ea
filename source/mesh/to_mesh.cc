#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include <deal.II/distributed/tria_base.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace tertium {
namespace {

template <int dim>
void check_convertible(const dealii::Triangulation<dim, dim> &triangulation) {
  using Distributed = dealii::parallel::DistributedTriangulationBase<dim, dim>;
  if (dynamic_cast<const Distributed *>(&triangulation) != nullptr)
    throw InputError("to_mesh() got a distributed triangulation. It needs a serial one, the same "
                     "on every rank; Tertium distributes the mesh itself.");
  for (const auto &cell : triangulation.active_cell_iterators())
    for (const unsigned int line : cell->line_indices())
      if (cell->line(line)->has_children())
        throw InputError("to_mesh() got a triangulation with hanging nodes. It needs a conforming "
                         "one; refine all cells or none.");
}

CellShape shape_of(const dealii::ReferenceCell &cell) {
  if (cell.is_hyper_cube())
    return cell.get_dimension() == 2 ? CellShape::quadrilateral : CellShape::hexahedron;
  if (cell.is_simplex())
    return cell.get_dimension() == 2 ? CellShape::triangle : CellShape::tetrahedron;
  throw InputError("to_mesh() got a triangulation with wedges or pyramids. It takes triangles, "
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

} // namespace

template <int dim>
Mesh to_mesh(const dealii::Triangulation<dim, dim> &triangulation,
             const std::map<unsigned int, std::string> &region_names,
             const std::map<unsigned int, std::string> &face_names) {
  check_convertible(triangulation);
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
  return mesh;
}

template Mesh to_mesh(const dealii::Triangulation<2, 2> &,
                      const std::map<unsigned int, std::string> &,
                      const std::map<unsigned int, std::string> &);
template Mesh to_mesh(const dealii::Triangulation<3, 3> &,
                      const std::map<unsigned int, std::string> &,
                      const std::map<unsigned int, std::string> &);

} // namespace tertium
