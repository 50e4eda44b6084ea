#include "dynamics/motion_control.h"

#include "base/text.h"
#include "dynamics/impact.h"
#include "dynamics/initial_velocity.h"
#include "dynamics/nodal_forces.h"

#include <numeric>

namespace tertium {
namespace {

/// Where parts may meet, a node swerves by at most this many spacings in a substep. Its path then
/// stays within a tenth of one from the chord, along which collisions are searched.
constexpr double greatest_contact_swerve = 0.5;

/// A substep may gain this share of what the backward Euler formula would lose in it. A contact
/// gains about as much in opening as it has lost in closing.
constexpr double gain_over_euler_loss = 0.1;

/// In all, the energy may rise by this share of its peak; and in one substep by the second.
constexpr double greatest_rise = 2e-4;
constexpr double negligible_gain = 1e-8;

/// The share of the outer work in a substep that may be the error of the trapezoidal rule.
constexpr double work_uncertainty = 0.02;

/// The substeps for which the formula carries an impulse on.
constexpr double formula_memory = 2;

/// An impact at this share of the greatest speed so far is not worth waiting for.
constexpr double minor_speed = 0.01;

/// The strain that roundoff makes in the shortest substeps.
constexpr double noisy_strain = 1e-10;

/// The errors of Newton's method and of a medium are resolved no further than this many times
/// their size.
constexpr double noise_margin = 10;
constexpr double newton_noise = 1e-6;

/// Over the transit time. The stiffness is the square of this times the mass term.
constexpr double stiff_step = 300;

/// A support has jumped if it goes on this many times more slowly.
constexpr double jump_contrast = 10;

} // namespace

MotionControl::MotionControl(ContactSystem &system, const StepSettings &settings,
                             const SolutionHistory &history, std::optional<Motion> &motion)
    : system(system), space(system.space), settings(settings), history(history), is_new(!motion),
      last(motion ? *motion : motion.emplace()) {
  Motion::for_each_vector(last, [&](const char *, Vector &values) {
    (values.size() == 0 ? Vector(space.partition) : copied_to(space.partition, values))
        .swap(values);
  });
  if (is_new)
    begin_motion();
  if (history.smooth_substeps == 0) {
    last.books.momentum = momentum_of(space, inertia.mass, last.rates.velocity);
    last.books.medium_energy = history.substeps > 0 ? medium_energy(system, history.states[0]) : 0;
  }
  last.peak_energies.resize(space.model.outline.pieces.size());
  last.first_energies.resize(space.model.outline.pieces.size());
  system.add_to_structure(inertia);
  system.add_to_structure(viscosity);
}

void MotionControl::begin_motion() {
  if (space.model.starts_motion)
    last.rates.velocity = initial_velocity(space);
  const Vector &x = history.states[0];
  if (history.substeps == 0)
    system.set_instant({});
  const StressTotals &stresses = system.stresses.measure(x);
  for (const double work : stresses.elastic_work_by_piece)
    last.first_energies.push_back(work / 2);
  const Vector &velocity = last.rates.velocity;
  last.books.peak_energy =
      noise_in(stresses) + dot_of_displacements(space, velocity, inertia.mass * velocity) / 2;
  last.books.first_strain_energy = system.stresses.strain_energy(x);
  last.books.first_friction_work = friction_work(system);
}

bool MotionControl::hides_flight(const Instant &instant) const {
  return bodies.bodies.has_loose_part() && instant.step > stiff_step * waves.quickest.transit;
}

Vector MotionControl::predict(const Instant &instant) const {
  const Rates &rates = last.rates;
  const double ratio = instant.motion.ratio;

  // The accelerations themselves hold the vibrations that a long substep passes over.
  Vector guess = rates.velocity;
  guess.sadd(instant.step, instant.step * ratio / 2, rates.velocity_change);
  bodies.keep_shapes(*instant.start, rates.move, ratio, guess);
  const Range fields = space.owned_ranges[auxiliary_field];
  for (unsigned int row = fields.begin; row < fields.end; ++row)
    guess.local_element(row) = ratio * rates.move.local_element(row);
  guess += *instant.start;
  const Ties &ties = system.layout().ties;
  Vector reduced = ties.reduced(guess);
  system.prescribe(reduced);
  return ties.expanded(reduced);
}

double MotionControl::noise_in(const StressTotals &stresses) const {
  const Model &model = space.model;
  const double share =
      noise_margin * (system.media.empty() ? newton_noise : model.contact_tolerance);
  const double unit_strain_energy = system.energy_noise() / std::numeric_limits<double>::epsilon() *
                                    model.softest_modulus / model.stiffest_modulus();
  return share * share * stresses.elastic_work / 2 +
         noisy_strain * noisy_strain * unit_strain_energy;
}

double MotionControl::error(const Instant &instant, const Vector &x) const {
  if (instant.motion.stage == MotionFormula::opening)
    return 0;
  const Rates rates = inertia.rates_at(x);
  const StressTotals &stresses = system.stresses.measure(x);
  const std::vector<double> scales = energy_scales(
      bodies, peak_energies(bodies, last, rates.velocity, stresses), noise_in(stresses));
  const double swerve =
      system.media.empty() ? 0 : greatest_swerve(space, waves, instant, last.rates, rates);

  // Friction opposes the slip of the whole substep, and so drives faces back that stop within it.
  const double driving =
      space.model.has_friction()
          ? -dot_of_displacements(space, system.friction.forces(), rates.velocity)
          : 0;
  const double overrun =
      driving * instant.step / std::accumulate(scales.begin(), scales.end(), 0.0);
  return std::max(motion_error(bodies, waves, instant, last.rates, rates, scales),
                  settings.motion_tolerance *
                      std::max(swerve / greatest_contact_swerve, overrun / greatest_rise));
}

bool MotionControl::hardly_feels_media(const Vector &x, double peak_force) const {
  const double allowed = space.model.contact_tolerance * system.stresses.measure(x).elastic_work;
  return !space.model.thermal && medium_energy(system, x) <= (peak_force > 0 ? allowed : 0);
}

void MotionControl::keep_peaks(const Vector &x) {
  const StressTotals &stresses = system.stresses.measure(x);
  const std::vector<double> peaks = peak_energies(bodies, last, next.rates.velocity, stresses);
  next.peak_energies = last.peak_energies;
  for (std::size_t body = 0; body < peaks.size(); ++body)
    next.peak_energies[bodies.bodies.all[body].piece] = peaks[body];
  next.books.peak_energy =
      std::max({next.books.peak_energy, next.books.kinetic_energy,
                std::accumulate(peaks.begin(), peaks.end(), noise_in(stresses))});
}

void MotionControl::look_ahead(const Instant &instant) {
  double square = 0;
  for (std::size_t body = 0; body < bodies.masses.size(); ++body)
    if (bodies.masses[body] > 0)
      square = std::max(square, 2 * next.peak_energies[bodies.bodies.all[body].piece] /
                                    bodies.masses[body]);
  Vector acceleration = next.rates.velocity_change;
  acceleration /= instant.step;
  next.books.time_to_impact =
      system.meshed ? tertium::time_to_impact(*system.meshed, next.rates.velocity, acceleration,
                                              minor_speed * std::sqrt(square))
                    : std::numeric_limits<double>::infinity();
}

void MotionControl::note_jumps(const Instant &instant) {
  double jump = 0;
  Point3 place;
  for (const Node &node : space.nodes)
    for (unsigned int i = 0; i < space.dimension && space.owns(node); ++i) {
      const unsigned int row = space.dof(node, i);
      const double first = std::abs(last.rates.move.local_element(row));
      if (system.conditions.is_given(row) && first > jump &&
          first / history.steps[0] >
              jump_contrast * std::abs(next.rates.move.local_element(row)) / instant.step) {
        jump = first;
        place = node.position;
      }
    }
  const auto found = item_of_least(space.communicator, -jump, std::pair(jump, place));
  if (found.first > noisy_strain * space.model.extent && first_warning.empty())
    first_warning = formatted(
        "At t = %.6g the support at %s jumps by %.3g. With inertia that takes an infinite force, "
        "so the results depend on the mesh. Let it move gradually, or set 'Ramp = true'.",
        history.time - history.steps[0], point_text(found.second, space.dimension), found.first);
}

std::optional<double> MotionControl::check(const Instant &instant, const Vector &x,
                                           const NodalActions &actions) {
  next.rates = inertia.rates_at(x);
  Vector damping = inertia.drag_at(next.rates.velocity);
  next.forces = sort_forces(system, x, actions, damping -= viscosity.resistance());
  next.first_energies = last.first_energies;
  const double by_spins = bodies.keep_spins(instant.motion, x, last, next);
  const MotionEntry entry = enter_substep(system, inertia.mass, instant, x, last, next);
  next.books = entry.books;
  keep_peaks(x);
  look_ahead(instant);
  if (history.smooth_substeps == 1)
    note_jumps(instant);

  // No other formula would change the spins, and loads are integrated no better than this.
  const double gain = entry.gain - by_spins - work_uncertainty * std::abs(entry.outer_work);
  const double rise = greatest_rise * next.books.peak_energy;
  const double allowed =
      std::max(negligible_gain * next.books.peak_energy,
               std::min(gain_over_euler_loss * entry.euler_loss, rise / 2 - last.books.excess));
  next.books.excess = std::clamp(last.books.excess + gain, -rise / 2, rise / 2);
  const double share = instant.motion.euler_share;

  // In lasting contact the formula is stable, and a change of it would jolt parts that are driven.
  next.books.quiet_substeps = has_contact_changed(space, last.forces.media, next.forces.media)
                                  ? 0
                                  : last.books.quiet_substeps + 1;
  if (gain <= allowed || share == 1 || next.books.quiet_substeps > formula_memory)
    return std::nullopt;
  return std::min(1.0, 2 * share + 2 * gain / entry.euler_loss);
}

} // namespace tertium
