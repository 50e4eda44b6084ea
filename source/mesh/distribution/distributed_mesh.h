#pragma once

#include <tertium/mesh/mesh.h>

#include <deal.II/base/mpi.h>
#include <deal.II/base/point.h>
#include <deal.II/grid/tria.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace tertium {

/// A simplex with vertices of its own. It is not refined, and goes to the rank of its host.
struct LooseCell {
  std::array<std::array<double, 3>, 4> vertices;
  unsigned int material_id;
  std::uint64_t host; ///< The global index of a cell that comes from the Mesh.
};

struct LooseCells {
  std::vector<LooseCell> cells;

  /// The hosts of the first meshing. The ranks share those evenly, and so stay the same throughout.
  std::vector<std::uint64_t> first_hosts;
};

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
  /// With a list of @p loose cells, even an empty one, the others get the same ranks and numbers
  /// whatever it holds.
  DistributedMesh(const Mesh &mesh, unsigned int refinements,
                  const std::vector<unsigned int> &material_ids,
                  const std::vector<unsigned int> &weights, MPI_Comm communicator,
                  const dealii::Triangulation<dim> *own = nullptr,
                  const LooseCells *loose = nullptr);
  ~DistributedMesh();

  /// Its cells are straight-sided; see curved_position().
  const dealii::Triangulation<dim> &triangulation() const;

  /// The index into Mesh::cells of the cell that @p cell is, or was refined from. no_index
  /// for a loose one.
  unsigned int source_cell(const Cell &cell) const;

  /// A number for the cell that does not depend on the partition. The loose ones come last.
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
