#include <tertium/output/solution.h>

#include "base/text.h"
#include "contact/contact_system.h"
#include "discretization/grid.h"
#include "terms/point_sampler.h"

namespace tertium {
namespace {

LocatedPoint locate_or_throw(const ContactSystem &system, const Point3 &point) {
  const std::optional<LocatedPoint> located = locate_point(system, point);
  if (!located)
    throw InputError("The point " + point_text(point, system.space.dimension) +
                     " lies outside the mesh.");
  return *located;
}

} // namespace

Solution::Solution(ContactSystem &system, const Vector &state, double time)
    : system(system), values(state), state_time(time) {
  values.update_ghost_values();
  loose_cells = std::make_shared<std::vector<LooseCell>>(system.loose_cells(values));
}

Solution::Solution(const Solution &other)
    : system(other.system), values(other.values), state_time(other.state_time),
      loose_cells(other.loose_cells) {
  // They are copied, not fetched, since one rank alone may make a copy.
  const auto &partition = *values.get_partitioner();
  std::copy_n(other.values.begin(), partition.locally_owned_size() + partition.n_ghost_indices(),
              values.begin());
  values.set_ghost_state(true);
}

unsigned int Solution::dimension() const {
  return system.space.dimension;
}

MPI_Comm Solution::communicator() const {
  return system.space.communicator;
}

std::vector<std::string> Solution::domain_names() const {
  std::vector<std::string> names;
  for (const Domain &domain : system.space.model.domains)
    names.push_back(domain.name);
  return names;
}

PointValues Solution::at(const dealii::Point<3> &point) const {
  return PointSampler(system, values.begin()).at(locate_or_throw(system, point));
}

std::vector<double> Solution::history(const std::string &name,
                                      const dealii::Point<3> &point) const {
  std::vector<std::string> names;
  for (const auto &[kept, entries, is_written] :
       history_at(system, locate_or_throw(system, point))) {
    if (kept == name)
      return entries;
    names.push_back(kept);
  }
  throw InputError("No history variable " + in_quotes(name) + " is kept at " +
                   point_text(point, dimension()) + ". " +
                   (names.empty() ? "There is none at all." : suggestion(name, names)));
}

void Solution::for_each_point(const std::function<void(const PointValues &, double)> &visit) const {
  PointSampler sampler(system, values.begin());
  for (unsigned int index = 0; index < system.space.cells.size(); ++index) {
    const Cell &cell = system.space.cells[index];
    if (!cell.owned)
      continue;
    const CellPositions positions(system.space, cell);
    const std::vector<PointValues> &points = sampler.at_quadrature(index);
    for (unsigned int q = 0; q < points.size(); ++q)
      visit(points[q], positions.geometry(system.points.rule(cell), q).volume);
  }
  for (const LooseCell &cell : *loose_cells)
    visit(cell.centre, cell.volume);
}

template <int dim>
const dealii::DoFHandler<dim, dim> &Solution::dof_handler() const {
  return system.space.grid<dim>().dofs;
}

template <int dim>
const Discretization<dim> &Solution::discretization() const {
  return system.space.grid<dim>().view;
}

template const Discretization<2> &Solution::discretization<2>() const;
template const Discretization<3> &Solution::discretization<3>() const;
template const dealii::DoFHandler<2, 2> &Solution::dof_handler<2>() const;
template const dealii::DoFHandler<3, 3> &Solution::dof_handler<3>() const;

} // namespace tertium
