#pragma once

#include <tertium/discretization/discretization.h>

#include "discretization/space.h"
#include "mesh/distribution/distributed_mesh.h"

#include <deal.II/dofs/dof_accessor.h>

namespace tertium {

class Conditions;

/// @p point with coordinates dropped, or zeros added.
template <int to, int from>
dealii::Point<to> resized(const dealii::Point<from> &point) {
  dealii::Point<to> result;
  for (int i = 0; i < std::min(to, from); ++i)
    result[i] = point[i];
  return result;
}

/// The deal.II objects behind a Space.
template <int dim>
struct Grid {
  using DofCell = typename dealii::DoFHandler<dim>::active_cell_iterator;

  /// It takes over the view of the space's @p predecessor, if there is one, for as long as it
  /// lives.
  Grid(const Space &space, const Space *predecessor);
  ~Grid();
  Grid(const Grid &) = delete;
  Grid &operator=(const Grid &) = delete;

  /// Sets the mappings and the boundary ids, once the space is complete. Collective.
  void complete();

  const Space &space;
  DistributedMesh<dim> mesh;
  dealii::DoFHandler<dim> dofs;
  dealii::hp::MappingCollection<dim> mappings;
  std::vector<const ReferenceElement *> elements; ///< By active FE index, like the mappings.

  std::vector<DofCell> cells;            ///< By index into Space::cells.
  std::vector<unsigned int> space_cells; ///< The reverse, by active cell index; else no_index.

  /// Each id of all ranks with each set of face groups that one of its faces is in.
  std::set<std::pair<dealii::types::boundary_id, std::vector<unsigned int>>> boundary_kinds;
  std::set<unsigned int> inner_groups;

  // Null until they are known.
  const Conditions *conditions = nullptr;
  const Vector *initial_state = nullptr;

  const std::shared_ptr<Discretization<dim>> shared_view;
  const Discretization<dim> &view = *shared_view;

private:
  void number_boundaries();
};

} // namespace tertium
