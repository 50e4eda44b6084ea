#pragma once

#include "mesh/distribution/distributed_mesh.h"

#include <deal.II/base/mpi.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <cstdint>
#include <memory>

namespace tertium {

/// The arguments of DistributedMesh's constructor.
struct DistributionRequest {
  const Mesh &mesh;
  unsigned int refinements;
  const std::vector<unsigned int> &material_ids;
  const std::vector<unsigned int> &weights;
  MPI_Comm communicator;
  bool keeps_vertex_order;
};

/// The index of a cell's ancestor on level 0. On p4est, the coarse cell id is another number.
template <int dim>
unsigned int root_index(typename dealii::Triangulation<dim>::cell_iterator cell) {
  while (cell->level() > 0)
    cell = cell->parent();
  return cell->index();
}

/// The root_index(), followed by dim bits for the child taken at each refinement.
/// Cells of every shape have 2^dim children.
template <int dim>
std::uint64_t refinement_path(const typename dealii::Triangulation<dim>::cell_iterator &cell);

/// A parallel::distributed::Triangulation, or null if p4est cannot take the mesh.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_forest(const DistributionRequest &request);

/// A parallel::fullydistributed::Triangulation of any mesh. It has one level, whose coarse cell ids
/// are the refinement paths.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_fully_distributed(const DistributionRequest &request);

/// A parallel::shared::Triangulation with the levels, ids and manifolds of @p serial, whose active
/// cells are the request's.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_shared(const dealii::Triangulation<dim> &serial,
                                                         const DistributionRequest &request);

} // namespace tertium
