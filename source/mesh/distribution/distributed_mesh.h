#pragma once

#include "mesh/distribution/mesh_share.h"

#include <deal.II/base/mpi.h>
#include <deal.II/base/point.h>
#include <deal.II/grid/tria.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace tertium {

/// A prepared Mesh, refined and spread over the ranks: on p4est for a small mesh of quadrilaterals
/// or hexahedra that it can take, fully distributed otherwise. The ghost layer holds every cell
/// that shares a vertex with an owned one, and all queries work on owned and ghost cells.
template <int dim>
class DistributedMesh {
public:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  /// Only rank 0 gives the @p mesh, and the @p tags of its cells.
  /// If @p own is given, @p mesh holds its active cells, and a shared copy of it keeps its ids.
  /// p4est needs the cells turned so that their edges agree. That renumbers their nodes, and so the
  /// records of a checkpoint; a mesh that @p keeps_vertex_order does without p4est.
  DistributedMesh(const Mesh &mesh, const std::vector<CellTags> &tags, unsigned int refinements,
                  MPI_Comm communicator, const dealii::Triangulation<dim> *own = nullptr,
                  bool keeps_vertex_order = false);
  ~DistributedMesh();

  /// Its cells are straight-sided; see curved_position().
  const dealii::Triangulation<dim> &triangulation() const;

  /// The CellTags::piece of the cell that @p cell is, or was refined from.
  unsigned int piece_of(const Cell &cell) const;

  /// A number for the cell that does not depend on the partition.
  std::uint64_t global_index(const Cell &cell) const;

  /// Where the point @p straight of @p cell lies in the mesh's second-order geometry.
  dealii::Point<dim> curved_position(const Cell &cell, const dealii::Point<dim> &straight) const;

  /// The indices into Mesh::face_groups of the groups that hold this face.
  std::vector<unsigned int> face_groups(const Cell &cell, unsigned int face) const;

private:
  struct Data;
  std::unique_ptr<Data> data;
};

} // namespace tertium
