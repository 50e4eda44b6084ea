#include <tertium/output/solution.h>

#include "output/point_sampler.h"

namespace tertium {

Solution::Solution(ContactSystem &system, const Vector &state, double time)
    : system(system), values(std::make_shared<Vector>(state)), state_time(time) {
  values->update_ghost_values();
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
  const std::optional<LocatedPoint> located = locate_point(system.space, point);
  if (!located)
    throw InputError("The point " + point_text(point, dimension()) + " lies outside the mesh.");
  return PointSampler(system, values->begin()).at(*located);
}

void Solution::for_each_point(const std::function<void(const PointValues &, double)> &visit) const {
  PointSampler sampler(system, values->begin());
  for (unsigned int index = 0; index < system.space.cells.size(); ++index) {
    const Cell &cell = system.space.cells[index];
    if (!cell.owned)
      continue;
    const CellPositions positions(system.space, cell);
    const std::vector<PointValues> &points = sampler.at_quadrature(index);
    for (unsigned int q = 0; q < points.size(); ++q)
      visit(points[q], positions.geometry(system.assembler.quadrature(cell), q).volume);
  }
}

template <int dim>
const dealii::DoFHandler<dim, dim> &Solution::dof_handler() const {
  if (dimension() != dim)
    throw InputError("dof_handler<" + std::to_string(dim) + ">() was called for a case in " +
                     std::to_string(dimension()) + "D.");
  return *static_cast<const dealii::DoFHandler<dim, dim> *>(system.space.dof_handler.get());
}

template const dealii::DoFHandler<2, 2> &Solution::dof_handler<2>() const;
template const dealii::DoFHandler<3, 3> &Solution::dof_handler<3>() const;

} // namespace tertium
