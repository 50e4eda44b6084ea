#include "dynamics/motion_error.h"

#include <numeric>

namespace tertium {
namespace {

/// A body's energy counts as at least this share of what it would have if all shared theirs by
/// their masses.
constexpr double minor_energy = 1e-2;

/// A velocity that all bodies share counts with this share of its energy.
constexpr double shared_energy = 1e-3;

Vector departure(Vector change, const Vector &last_change, const Instant &instant) {
  change.add(-instant.motion.ratio, last_change);
  return change;
}

} // namespace

std::vector<double> peak_energies(const MovingBodies &bodies, const Motion &motion,
                                  const Vector &velocity, const StressTotals &stresses) {
  std::vector<double> now(bodies.masses.size()), first(now), peaks(now);
  for (std::size_t piece = 0; piece < motion.first_energies.size(); ++piece)
    if (const unsigned int body = bodies.bodies.of_piece[piece]; body != no_index) {
      now[body] += stresses.elastic_work_by_piece[piece] / 2;
      first[body] += motion.first_energies[piece];
      peaks[body] = std::max(peaks[body], motion.peak_energies[piece]);
    }
  const std::vector<double> kinetic = bodies.relative_energies(velocity, shared_energy);

  // The roots go with the stresses, so a preload does not hide a small vibration about it.
  for (std::size_t body = 0; body < peaks.size(); ++body)
    peaks[body] = std::max(
        peaks[body], kinetic[body] + std::pow(std::sqrt(now[body]) - std::sqrt(first[body]), 2));
  return peaks;
}

std::vector<double> energy_scales(const MovingBodies &bodies, const std::vector<double> &peaks,
                                  double noise) {
  const std::vector<double> &masses = bodies.masses;
  const double least = (minor_energy * std::accumulate(peaks.begin(), peaks.end(), 0.0) + noise) /
                       std::accumulate(masses.begin(), masses.end(), 0.0);
  std::vector<double> scales(peaks.size());
  for (std::size_t body = 0; body < peaks.size(); ++body)
    scales[body] = std::max(peaks[body], least * masses[body]);
  return scales;
}

double motion_error(const MovingBodies &bodies, const WaveResolution &waves, const Instant &instant,
                    const Rates &last, const Rates &rates, const std::vector<double> &scales) {
  const Space &space = bodies.space;

  // What changes faster than a wave gets from node to node is an artefact of the mesh.
  Vector weights(space.partition);
  for (std::size_t node = 0; node < space.nodes.size(); ++node)
    if (space.owns(space.nodes[node]))
      std::fill_n(weights.begin() + space.dof(space.nodes[node], 0), space.dimension,
                  std::min(1.0, std::pow(instant.step / waves.transit_times[node], 2)));
  const auto products = [&](Vector first, Vector second) {
    first.scale(weights);
    second.scale(weights);
    const Vector times_mass = bodies.mass * second;
    return bodies.add_up([&](unsigned int node) {
      return vector_at(space, space.nodes[node], first) *
             vector_at(space, space.nodes[node], times_mass);
    });
  };

  // The forces stand for the stiffness times the displacement, which a rotation does not deceive.
  const auto energies = [&](const Vector &velocity, const Vector &move,
                            const Vector &acceleration) {
    std::vector<double> sums = products(velocity, velocity);
    const std::vector<double> elastic = products(move, acceleration);
    for (std::size_t body = 0; body < sums.size(); ++body)
      sums[body] = (sums[body] + std::abs(elastic[body])) / 2;
    return sums;
  };
  const auto miss = [&](Vector Rates::*change) {
    return departure(rates.*change, last.*change, instant);
  };
  const std::vector<double> of_changes =
      energies(rates.velocity_change, rates.move, rates.acceleration_change);
  const std::vector<double> of_misses = energies(miss(&Rates::velocity_change), miss(&Rates::move),
                                                 miss(&Rates::acceleration_change));

  // For a vibration, that is its share of the energy times (ω Δt)³, as its error in phase is.
  double square = 0;
  for (std::size_t body = 0; body < scales.size(); ++body)
    if (scales[body] > 0)
      square = std::max(square, of_changes[body] / scales[body] * (of_misses[body] / scales[body]));
  return std::cbrt(square);
}

double greatest_swerve(const Space &space, const WaveResolution &waves, const Instant &instant,
                       const Rates &last, const Rates &rates) {
  const Vector miss = departure(rates.move, last.move, instant);
  double swerve = 0;
  for (std::size_t node = 0; node < space.nodes.size(); ++node)
    if (const Node &own = space.nodes[node]; space.owns(own))
      swerve = std::max(swerve, vector_at(space, own, miss).norm() / waves.spacings[node]);
  return dealii::Utilities::MPI::max(swerve, space.communicator);
}

} // namespace tertium
