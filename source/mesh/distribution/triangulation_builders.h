#pragma once

#include "mesh/distribution/mesh_share.h"

#include <deal.II/base/mpi.h>
#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <cstdint>
#include <memory>
#include <optional>

namespace tertium {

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

/// The vertices of a mesh's boxes, turned so that their edges agree. None if p4est cannot take it.
template <int dim>
std::optional<Mesh> aligned_boxes(const Mesh &mesh);

/// A parallel::distributed::Triangulation of such a mesh.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_forest(const Mesh &aligned, const std::vector<CellTags> &tags, unsigned int refinements,
             MPI_Comm communicator);

/// Rank 0 refines and splits the @p whole mesh, with its boxes @p aligned if they are given so, and
/// each rank gets its share.
template <int dim>
MeshShare share_out(const SourceCells &whole, std::optional<Mesh> aligned, unsigned int refinements,
                    MPI_Comm communicator);

/// A parallel::fullydistributed::Triangulation. It has one level, whose coarse cell ids are the
/// refinement paths.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_fully_distributed(const MeshShare &share, unsigned int refinements, MPI_Comm communicator);

/// A parallel::shared::Triangulation with the levels, ids and manifolds of @p serial, whose active
/// cells are the @p whole mesh's.
template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_shared(const dealii::Triangulation<dim> &serial,
                                                         const SourceCells &whole,
                                                         MPI_Comm communicator);

} // namespace tertium
