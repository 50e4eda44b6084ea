#include "contact/estimate/path_error.h"

#include "contact/estimate/sensitivity.h"

namespace tertium {
namespace {

/// The forces of a shifted stick are far greater than their effect.
constexpr double landing_tolerance = 1e-7;

/// With inertia, misplaced work is also held against this share of the energy of the motion. Else
/// the faintest chatter would have to be followed.
constexpr double motion_share = 0.1;

/// What it does to the displacements and forces that faces stick where the substep has found them.
double landing_error(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                     const Vector &x, const StateScales &scales) {
  const Vector forces =
      system.friction.landing_forces(scales.elastic_work, solids.has_loose_part());
  const std::optional<Sensitivity> effect =
      forces.all_zero() ? std::nullopt : find_effect(system, solver, x, forces, landing_tolerance);
  if (!effect)
    return 0;
  double force = 0;
  for (const Resultant &change : effect->resultants)
    for (unsigned int i = 0; i < system.space.dimension; ++i)
      force = std::max(force, std::abs(change[i]));
  return std::max(force / system.friction.force_scale(),
                  largest_on_solids(system.space, solids, effect->state).displacement /
                      scales.motion);
}

} // namespace

double friction_path_error(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                           const Vector &x, const StateScales &scales, const Tuning &earlier) {
  if (!system.space.model.has_friction())
    return 0;
  std::vector<double> widenings(earlier.size(), 1);
  for (const auto &[index, medium] : system.media) {
    const double rise =
        system.moduli(index).stiffness / medium->domain.tuned_moduli(earlier[index]).stiffness;
    widenings[index] = std::pow(std::max(1.0, rise), 1 / medium->exponent);
  }
  const double other_work = motion_share * scales.peak_energy;
  const double of_work = system.friction.path_error(WithGhosts(x).vector, scales.elastic_work,
                                                    other_work, solids.has_loose_part(), widenings);

  // Against masses, a shifted stick makes any force in a substep that is short enough.
  return other_work > 0 ? of_work
                        : std::max(of_work, landing_error(system, solver, solids, x, scales));
}

} // namespace tertium
