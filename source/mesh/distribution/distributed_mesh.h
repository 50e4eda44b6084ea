#pragma once

#include <tertium/mesh/mesh.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/point.h>
#include <deal.II/grid/tria.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace tertium {

/// A prepared Mesh, refined and spread over the ranks: on p4est for quadrilaterals and hexahedra
/// that it can take, fully distributed otherwise. The ghost layer holds every cell that shares a
/// vertex with an owned one, and all queries work on owned and ghost cells. The Mesh must outlive
/// this.
template <int dim>
class DistributedMesh {
public:
  using Cell = typename dealii::Triangulation<dim>::cell_iterator;

  /// @p material_ids and @p weights have an entry per cell of @p mesh. p4est takes a weight as
  /// a relative cost; METIS shares out the cells of weight 1 and the dearer ones separately.
  /// If @p own is given, @p mesh holds its active cells, and a shared copy of it keeps its ids.
  /// p4est needs the cells turned so that their edges agree. That renumbers their nodes, and so the
  /// records of a checkpoint; a mesh that @p keeps_vertex_order does without p4est.
  DistributedMesh(const Mesh &mesh, unsigned int refinements,
                  const std::vector<unsigned int> &material_ids,
                  const std::vector<unsigned int> &weights, MPI_Comm communicator,
                  const dealii::Triangulation<dim> *own = nullptr, bool keeps_vertex_order = false);
  ~DistributedMesh();

  /// Its cells are straight-sided; see curved_position().
  const dealii::Triangulation<dim> &triangulation() const;

  /// The index into Mesh::cells of the cell that @p cell is, or was refined from.
  unsigned int source_cell(const Cell &cell) const;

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
