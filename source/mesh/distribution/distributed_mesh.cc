#include "mesh/distribution/distributed_mesh.h"

#include "mesh/distribution/source_geometry.h"
#include "mesh/distribution/triangulation_builders.h"

#include <tertium/base/errors.h>

#include <boost/container_hash/hash.hpp>

namespace tertium {
namespace {

template <int dim>
Coordinates coordinates_of(const dealii::Point<dim> &point) {
  Coordinates coordinates{};
  for (unsigned int d = 0; d < dim; ++d)
    coordinates[d] = point[d];
  return coordinates;
}

/// Ranks that hold different meshes would hang later, or compute nonsense.
void check_same_on_all_ranks(const Mesh &mesh, MPI_Comm communicator) {
  std::size_t hash = boost::hash_value(mesh.nodes);
  for (const MeshCell &cell : mesh.cells)
    boost::hash_combine(hash, cell.nodes);
  if (dealii::Utilities::MPI::min(hash, communicator) !=
      dealii::Utilities::MPI::max(hash, communicator))
    throw InputError("The ranks made different meshes. All must get the same one; if it comes from "
                     "a .geo file, mesh that once with Gmsh and use the .msh file.");
}

} // namespace

template <int dim>
struct DistributedMesh<dim>::Data {
  Data(const DistributionRequest &request, const dealii::Triangulation<dim> *own)
      : triangulation(own != nullptr               ? build_shared(*own, request)
                      : request.keeps_vertex_order ? nullptr
                                                   : build_forest<dim>(request)),
        is_shared(own != nullptr), is_forest(!is_shared && triangulation != nullptr),
        refinements(request.refinements), geometry(request.mesh, refinements) {
    if (triangulation == nullptr)
      triangulation = build_fully_distributed<dim>(request);
  }

  std::unique_ptr<dealii::Triangulation<dim>> triangulation;
  bool is_shared, is_forest;
  unsigned int refinements;
  SourceGeometry geometry;
};

template <int dim>
DistributedMesh<dim>::DistributedMesh(const Mesh &mesh, unsigned int refinements,
                                      const std::vector<unsigned int> &material_ids,
                                      const std::vector<unsigned int> &weights,
                                      MPI_Comm communicator, const dealii::Triangulation<dim> *own,
                                      bool keeps_vertex_order) {
  check_same_on_all_ranks(mesh, communicator);
  data = std::make_unique<Data>(DistributionRequest{mesh, refinements, material_ids, weights,
                                                    communicator, keeps_vertex_order},
                                own);
}

template <int dim>
DistributedMesh<dim>::~DistributedMesh() = default;

template <int dim>
const dealii::Triangulation<dim> &DistributedMesh<dim>::triangulation() const {
  return *data->triangulation;
}

template <int dim>
unsigned int DistributedMesh<dim>::source_cell(const Cell &cell) const {
  if (data->is_shared)
    return cell->active_cell_index();
  if (data->is_forest)
    return root_index<dim>(cell);
  return cell->id().get_coarse_cell_id() >> (dim * data->refinements);
}

template <int dim>
std::uint64_t DistributedMesh<dim>::global_index(const Cell &cell) const {
  if (data->is_shared)
    return cell->active_cell_index();
  return data->is_forest ? refinement_path<dim>(cell) : cell->id().get_coarse_cell_id();
}

template <int dim>
dealii::Point<dim> DistributedMesh<dim>::curved_position(const Cell &cell,
                                                         const dealii::Point<dim> &straight) const {
  const unsigned int source = source_cell(cell);
  dealii::Point<dim> position = straight;
  if (data->geometry.is_curved(source)) {
    const Coordinates bulge = data->geometry.bulge(source, coordinates_of(straight));
    for (unsigned int d = 0; d < dim; ++d)
      position[d] += bulge[d];
  }
  return position;
}

template <int dim>
std::vector<unsigned int> DistributedMesh<dim>::face_groups(const Cell &cell,
                                                            unsigned int face) const {
  const unsigned int source = source_cell(cell);
  if (!data->geometry.touches_face_group(source))
    return {};
  return data->geometry.face_groups(source, coordinates_of(cell->face(face)->center()));
}

template class DistributedMesh<2>;
template class DistributedMesh<3>;

} // namespace tertium
