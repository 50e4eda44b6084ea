#pragma once

#include "contact/drawn/barrier.h"
#include "terms/discrete_system.h"

namespace tertium {

/// A medium whose cells are part of the mesh, and of the one FESystem with its p_i.
class DrawnMedium final : public MaterialCells, public Medium {
public:
  DrawnMedium(DiscreteSystem &system, unsigned int domain);

  /// Must follow each change of the system's quadrature points. Collective.
  void place_points();

  void begin(const Instant &instant) override;
  double safe_length(const Step &step) override;
  double take_step(const Step &step) override;
  void focus_on(const std::vector<bool> &chosen) override;

  MediumForces change_of_forces(const Vector &state, const Vector &direction) override {
    return {derivative(state, direction), {}};
  }
  std::unique_ptr<const MediumSurface> surface(const Vector &state) const override;
  double stored_energy(const Vector &state) override {
    return dealii::Utilities::MPI::sum(energy({state, state, 0}, state), space.communicator);
  }
  double least_jacobian(const Vector &state) override;
  std::vector<double> jacobians_on(const MediumSurface &surface, const Vector &state) override;

  /// Sets the relative change of J or F that a @p step brings, for each of its cells.
  void measure_distortions(const Step &step, std::vector<double> &by_space_cell);

  /// The number of a quadrature point among those of the medium.
  std::size_t point_index(unsigned int cell, unsigned int point) const {
    return first_points[cell] + point;
  }

  Barrier barrier;

private:
  MediumForces present_forces(const Vector &state) override { return {forces(state), {}}; }
  void steer(unsigned int cell, unsigned int point, PointConditions &conditions) const override;
  double least_jacobian_in(unsigned int cell, const Vector &state);
  void measure_gaps();

  const DiscreteSystem &system;
  std::vector<std::size_t> first_points; // by cell of the space
  std::vector<GapShape> gaps;            // by point; measured only for a law that needs them
  std::vector<double> outer_dampings;    // set aside during a focus
  mutable std::optional<std::vector<double>> initial_gaps; // by vertex of its surface
};

} // namespace tertium
