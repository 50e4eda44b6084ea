#include "contact/drawn/local_zone.h"

namespace tertium {
namespace {

/// A cell starts a zone if its distortion is this large, and this share of the largest.
constexpr double least_distortion = 0.1;
constexpr double least_share = 0.1;

/// The layers of cells around it that go with it.
constexpr unsigned int n_layers = 5;

/// Beyond this share of the cells, an iteration on the zone costs nearly as much as a whole one.
/// The second bound keeps their factors small where the whole needs multigrid.
constexpr double largest_share = 0.3;
constexpr double most_cells = 2e4;

/// A vector that is positive for the unknowns of @p cells, with its ghosts.
Vector mark_unknowns(const Space &space, const std::vector<bool> &cells) {
  Vector marks(space.partition);
  for (std::size_t index = 0; index < cells.size(); ++index)
    for (unsigned int a = 0; cells[index] && a < space.cells[index].n_nodes(); ++a)
      for (unsigned int c = 0; c < space.cells[index].n_components; ++c)
        if (const unsigned int dof = space.dof(space.node(space.cells[index], a), c);
            space.owns(dof))
          marks.local_element(dof) = c == space.dimension ? 0 : 1;
  marks.update_ghost_values();
  return marks;
}

std::vector<bool> cells_at(const Space &space, const Vector &marks) {
  std::vector<bool> cells;
  for (const Cell &cell : space.cells) {
    bool is_marked = false;
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      is_marked = is_marked || marks.local_element(space.dof(space.node(cell, a), 0)) > 0;
    cells.push_back(is_marked);
  }
  return cells;
}

} // namespace

LocalZone::LocalZone(const Space &space, const SystemLayout &layout,
                     const std::vector<double> &distortions) {
  namespace mpi = dealii::Utilities::MPI;
  double largest = 0;
  for (const double distortion : distortions)
    largest = std::max(largest, distortion);
  largest = std::min(1.0, mpi::max(largest, space.communicator));
  for (double least = std::max(least_distortion, least_share * largest); least < largest;
       least *= 2) {
    cells.clear();
    for (const double distortion : distortions)
      cells.push_back(distortion > least);
    for (unsigned int layer = 0; layer < n_layers; ++layer)
      cells = cells_at(space, mark_unknowns(space, cells));
    const Vector marks = mark_unknowns(space, cells);
    cells = cells_at(space, marks);
    std::vector<double> counts(2);
    for (std::size_t index = 0; index < cells.size(); ++index)
      counts[cells[index] ? 0 : 1] += space.cells[index].owned ? 1 : 0;
    mpi::sum(counts, space.communicator, counts);
    if (counts[0] > std::min(most_cells, largest_share * (counts[0] + counts[1])))
      continue;

    // A leader takes up forces from cells anywhere.
    Vector led(space.partition);
    for (const Ties::Link &link : layout.ties.links)
      led.local_element(link.leader) = 1;
    led.compress(dealii::VectorOperation::add);
    led.update_ghost_values();
    for (unsigned int dof = 0; dof < layout.prescribed.size(); ++dof)
      is_held.push_back(layout.prescribed[dof] || marks.local_element(dof) == 0 ||
                        led.local_element(dof) > 0);
    return;
  }
  cells.clear();
}

} // namespace tertium
