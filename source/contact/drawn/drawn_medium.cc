#include "contact/drawn/drawn_medium.h"

#include "contact/drawn/drawn_surface.h"

namespace tertium {

DrawnMedium::DrawnMedium(DiscreteSystem &system, unsigned int domain_index)
    : MaterialCells(
          system.space, system.points, system.history,
          [&](const Domain &other) { return &other == &system.space.model.domains[domain_index]; }),
      Medium(system.space.model, domain_index), barrier(space.model, *this), system(system),
      first_points(space.cells.size()) {
  place_points();
}

void DrawnMedium::place_points() {
  gaps.clear();
  for (const unsigned int cell : cells) {
    first_points[cell] = gaps.size();
    gaps.resize(gaps.size() + points.rule(space.cells[cell]).size());
  }
  barrier.reset(gaps.size());
  if (space.model.thermal && domain.material.conductivity_law->needs_gap())
    measure_gaps();
}

void DrawnMedium::measure_gaps() {
  std::vector<Patch> patches;
  for (const unsigned int face : surface_faces(space, system.conditions, index))
    patches.push_back(make_patch(space, space.faces[face], nullptr));
  patches = gather_items(space.communicator, patches, true);
  add_images(patches, periodic_images(space, system.conditions, patches), nullptr);
  const SurfaceSearch search(patches);

  // With nothing opposite, a point lies in open gas.
  const GapShape open{identity_matrix()[0], space.model.extent};
  double least = std::numeric_limits<double>::infinity();
  for (const unsigned int cell : cells) {
    const CellPositions positions(space, space.cells[cell]);
    const ShapeTable &table = points.rule(space.cells[cell]);
    for (unsigned int q = 0; q < table.size(); ++q) {
      const auto crossing = search.gap_through(positions.position(table, q));
      GapShape &gap = gaps[point_index(cell, q)];
      gap = crossing ? crossing->shape() : open;
      least = std::min(least, gap.width);
    }
  }
  least_gap = dealii::Utilities::MPI::min(least, space.communicator);
  for (GapShape &gap : gaps)
    gap.resting_width = is_resting() ? least_gap : 0;
}

void DrawnMedium::begin(const Instant &instant) {
  MaterialCells::begin(instant);
  barrier.reset(gaps.size());
}

void DrawnMedium::steer(unsigned int cell, unsigned int point, PointConditions &conditions) const {
  conditions.gap = gaps[point_index(cell, point)];
  barrier.steer(point_index(cell, point), conditions);
}

double DrawnMedium::safe_length(const Step &step) {
  double length = 1;
  for (const unsigned int cell : cells)
    if (std::size_t point = first_points[cell]; space.cells[cell].owned && !skips(cell))
      for (const JacobianPath &path : jacobians_along(cell, step))
        length = path.length_keeping(barrier.kept_share(point++), length);
  return length;
}

double DrawnMedium::take_step(const Step &step) {
  double change = 0;
  for (const unsigned int cell : cells)
    if (std::size_t point = first_points[cell]; !skips(cell))
      for (const JacobianPath &path : jacobians_along(cell, step))
        change = std::max(change, barrier.follow(point++, path, step.length));
  return change;
}

void DrawnMedium::focus_on(const std::vector<bool> &chosen) {
  // What held back a whole step will do so again, however calm the cells are by themselves.
  MaterialCells::focus_on(chosen);
  barrier.set_dampings(outer_dampings);
  outer_dampings = chosen.empty() ? std::vector<double>() : barrier.dampings();
}

void DrawnMedium::measure_distortions(const Step &step, std::vector<double> &by_space_cell) {
  for (const unsigned int cell : cells) {
    const std::vector<JacobianPath> &along = jacobians_along(cell, step);
    for (unsigned int q = 0; q < along.size(); ++q)
      by_space_cell[cell] =
          std::max({by_space_cell[cell], std::abs(along[q](1) - 1),
                    kernel.displacement_gradient(q).norm() / deformations[q].norm()});
  }
}

std::unique_ptr<const MediumSurface> DrawnMedium::surface(const Vector &state) const {
  return std::make_unique<DrawnSurface>(system, *this, state, initial_gaps);
}

double DrawnMedium::least_jacobian_in(unsigned int cell, const Vector &state) {
  enter(cell, state.begin());
  double least = 1;
  for (unsigned int q = 0; q < points.rule(space.cells[cell]).size(); ++q)
    least = std::min(least, determinant(identity_matrix() + kernel.displacement_gradient(q)));
  return least;
}

double DrawnMedium::least_jacobian(const Vector &state) {
  double least = 1;
  for (const unsigned int cell : cells)
    least = std::min(least, least_jacobian_in(cell, state));
  return dealii::Utilities::MPI::min(least, space.communicator);
}

std::vector<double> DrawnMedium::jacobians_on(const MediumSurface &surface, const Vector &state) {
  Vector nodal(space.partition);
  nodal = 1;
  for (const unsigned int cell : cells) {
    const double J = least_jacobian_in(cell, state);
    for (unsigned int a = 0; a < space.cells[cell].n_nodes(); ++a)
      if (const Node &node = space.node(space.cells[cell], a); space.owns(node)) {
        double &entry = nodal.local_element(node.dofs[temperature_field]);
        entry = std::min(entry, J);
      }
  }
  std::vector<double> jacobians;
  for (const MediumSurface::Values &values : surface.sample(nodal))
    jacobians.push_back(values.scalar);
  return jacobians;
}

} // namespace tertium
