#include "mesh/distribution/distributed_mesh.h"

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "mesh/distribution/source_geometry.h"
#include "mesh/distribution/triangulation_builders.h"
#include "mesh/mesh_archive.h"

namespace tertium {
namespace {

template <int dim>
Coordinates coordinates_of(const dealii::Point<dim> &point) {
  Coordinates coordinates{};
  for (unsigned int d = 0; d < dim; ++d)
    coordinates[d] = point[d];
  return coordinates;
}

/// Every rank holds the coarse mesh of p4est. So that must be no larger than this, or than a rank's
/// share of the refined one.
constexpr std::size_t small_coarse_mesh = 10000;

} // namespace

template <int dim>
struct DistributedMesh<dim>::Data {
  Data(const Mesh &mesh, const std::vector<CellTags> &tags, unsigned int refinements,
       MPI_Comm communicator, const dealii::Triangulation<dim> *own, bool keeps_vertex_order)
      : refinements(refinements), is_shared(own != nullptr) {
    const std::size_t n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
    std::optional<Mesh> aligned;
    on_first_rank(communicator, [&] {
      sources = SourceCells::of(mesh, tags);
      if (!is_shared && !keeps_vertex_order)
        aligned = aligned_boxes<dim>(mesh);
      const std::size_t n_cells = mesh.cells.size();
      is_forest = aligned && n_cells <= std::max(small_coarse_mesh,
                                                 (n_cells << (dim * refinements)) / n_ranks);
    });
    is_forest = from_first_rank(communicator, is_forest);
    if (is_shared) {
      copy_from_first_rank(communicator, sources);
      triangulation = build_shared(*own, sources, communicator);
    } else if (is_forest) {
      Mesh coarse = std::move(aligned).value_or(Mesh());
      copy_from_first_rank(communicator, sources, coarse);
      triangulation = build_forest<dim>(coarse, sources.tags, refinements, communicator);
    } else {
      MeshShare share = share_out<dim>(sources, std::move(aligned), refinements, communicator);
      triangulation = build_fully_distributed<dim>(share, refinements, communicator);
      sources = std::move(share.sources);
    }
    geometry.emplace(sources, refinements);
  }

  /// The place among the sources of the cell that @p cell is, or was refined from.
  unsigned int source_of(const Cell &cell) const {
    if (is_shared)
      return cell->active_cell_index();
    if (is_forest)
      return root_index<dim>(cell);
    return sources.find(cell->id().get_coarse_cell_id() >> (dim * refinements));
  }

  const unsigned int refinements;
  const bool is_shared;
  bool is_forest = false;
  SourceCells sources;
  std::unique_ptr<dealii::Triangulation<dim>> triangulation;
  std::optional<SourceGeometry> geometry;
};

template <int dim>
DistributedMesh<dim>::DistributedMesh(const Mesh &mesh, const std::vector<CellTags> &tags,
                                      unsigned int refinements, MPI_Comm communicator,
                                      const dealii::Triangulation<dim> *own,
                                      bool keeps_vertex_order)
    : data(std::make_unique<Data>(mesh, tags, refinements, communicator, own, keeps_vertex_order)) {
}

template <int dim>
DistributedMesh<dim>::~DistributedMesh() = default;

template <int dim>
const dealii::Triangulation<dim> &DistributedMesh<dim>::triangulation() const {
  return *data->triangulation;
}

template <int dim>
unsigned int DistributedMesh<dim>::piece_of(const Cell &cell) const {
  return data->sources.tags[data->source_of(cell)].piece;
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
  const unsigned int source = data->source_of(cell);
  dealii::Point<dim> position = straight;
  if (data->geometry->is_curved(source)) {
    const Coordinates bulge = data->geometry->bulge(source, coordinates_of(straight));
    for (unsigned int d = 0; d < dim; ++d)
      position[d] += bulge[d];
  }
  return position;
}

template <int dim>
std::vector<unsigned int> DistributedMesh<dim>::face_groups(const Cell &cell,
                                                            unsigned int face) const {
  const unsigned int source = data->source_of(cell);
  if (!data->geometry->touches_face_group(source))
    return {};
  return data->geometry->face_groups(source, coordinates_of(cell->face(face)->center()));
}

template class DistributedMesh<2>;
template class DistributedMesh<3>;

} // namespace tertium
