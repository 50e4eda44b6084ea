#include "dynamics/snap_search.h"

#include "base/text.h"
#include "contact/estimate/state_scales.h"
#include "model/loads/placed_load.h"

#include <boost/algorithm/string/join.hpp>

namespace tertium {
namespace {

/// A snap goes this many times as far as the first tangent, or else the substep before, foretells;
/// and this many times as far as the last tangent leads back.
constexpr double beyond_first_tangent = 1.2;
constexpr double beyond_last_substep = 1.5;
constexpr double beyond_last_tangent = 2;
constexpr double tangent_tolerance = 1e-3;

/// The path is smooth once neither half has this share of the motion, or little of it is left. It
/// jumps where one half keeps the third share twice in a row.
constexpr double even_share = 0.6;
constexpr double least_jump = 0.02;
constexpr double jump_share = 0.9;

/// Each load is found to this share of itself, or of the second share of its change.
constexpr double load_precision = 2e-3;
constexpr double least_load = 0.02;
constexpr double seating_share = load_precision * least_load;
constexpr unsigned int most_bisections = 20;

/// The substep of an @p instant, cut off after a @p share. It has started with a @p shortfall.
Instant part_of(Instant instant, double share, double shortfall) {
  instant.time -= instant.is_preloading ? 0 : (1 - share) * instant.step;
  instant.shortfall += (1 - share) * (shortfall - instant.shortfall);
  instant.step *= share;
  return instant;
}

/// The loads that change within a substep, by the share of that.
class ChangingLoads {
public:
  ChangingLoads(const Model &model, const Instant &instant, double shortfall)
      : instant(instant), shortfall(shortfall) {
    for (const PlacedLoad &placed : place_loads(model)) {
      Sample best{placed.load, {}, 0};
      for (const Point3 &point : placed.points)
        if (const double change =
                std::abs(at({placed.load, point, 0}, 1) - at({placed.load, point, 0}, 0));
            change > best.change)
          best = {placed.load, point, change};
      if (best.change > 0)
        samples.push_back(best);
    }
  }

  bool has_new_one() const {
    return std::any_of(samples.begin(), samples.end(), [&](const Sample &own) {
      return std::abs(at(own, 0)) < seating_share * own.change;
    });
  }

  bool hardly_differ(double low, double high) const {
    return samples.empty() ? high - low < load_precision
                           : std::all_of(samples.begin(), samples.end(), [&](const Sample &own) {
                               return std::abs(at(own, high) - at(own, low)) <=
                                      load_precision *
                                          std::max(std::abs(at(own, low)), least_load * own.change);
                             });
  }

  /// " where 'Force y' at case.prm:12 is 3".
  std::string describe(double share) const {
    std::vector<std::string> parts;
    parts.reserve(samples.size());
    for (const Sample &own : samples)
      parts.push_back(formatted("%s is %.4g", own.load->title(), at(own, share)));
    return parts.empty() ? "" : ", where " + boost::algorithm::join(parts, " and ");
  }

private:
  struct Sample {
    const Load *load;
    Point3 point; // at which it changes most
    double change;
  };

  double at(const Sample &sample, double share) const {
    const Instant part = part_of(instant, share, shortfall);
    return sample.load->ramped(sample.point, part.time, part.shortfall);
  }

  const Instant instant;
  const double shortfall;
  std::vector<Sample> samples;
};

} // namespace

SnapSearch::SnapSearch(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                       const SolutionHistory &history)
    : system(system), solver(solver), solids(solids), history(history),
      last_forces(system.space.partition) {
  if (history.substeps > 0)
    commit();
}

Vector SnapSearch::applied_forces(const Vector &x) const {
  Vector forces = system.loads.at_iterate();
  for (const Connection *connection : system.connections)
    connection->add_applied(x, forces);
  std::fill(forces.begin() + system.layout().fields[displacement_field].end, forces.end(), 0.0);
  return forces;
}

double SnapSearch::distance(const Vector &from, Vector to) const {
  return largest_on_solids(system.space, solids, solids.deformation_in(to -= from, from))
      .displacement;
}

bool SnapSearch::suspects(const SubstepSolver &substep) {
  Vector unloading = applied_forces(substep.candidate);
  unloading -= last_forces;
  if (unloading.all_zero())
    return false;
  Vector move = substep.candidate;
  move -= substep.start;
  const double motion = distance(substep.start, substep.candidate);

  // Just short of a limit point, the first tangent foretells too much.
  const bool softens =
      motion > beyond_first_tangent * distance(substep.start, substep.first_aim) ||
      (history.steps[0] > 0 &&
       motion / substep.instant.step >
           beyond_last_substep * distance(history.states[1], history.states[0]) / history.steps[0]);
  if (!softens)
    return false;
  const std::optional<Sensitivity> back =
      find_effect(system, solver, substep.candidate, unloading, tangent_tolerance);
  if (!back || !(unloading * move > beyond_last_tangent * std::abs(unloading * back->state)))
    return false;
  Vector deformation = back->state;
  solids.remove_free_motions(deformation, &substep.candidate);
  return motion >
         beyond_last_tangent * largest_on_solids(system.space, solids, deformation).displacement;
}

std::string SnapSearch::search(const SubstepSolver &substep) const {
  const ChangingLoads loads(system.space.model, substep.instant, history.shortfall);
  SubstepSolver::Saved before = substep.saved_start();
  Vector after = substep.candidate;
  double low = 0, high = 1;

  // Loose parts and bolts take up their play under the least load.
  if (last_forces.all_zero() || loads.has_new_one()) {
    low = seating_share;
    const std::optional<SubstepSolver::Saved> seated =
        substep.solve_aside(part_of(substep.instant, low, history.shortfall), before);
    if (!seated || distance(before.x, seated->x) > distance(seated->x, after))
      return "";
    before = *seated;
  }

  const double whole = distance(before.x, after);
  unsigned int n_jumps = 0;
  for (unsigned int k = 0; n_jumps < 2 || !loads.hardly_differ(low, high); ++k) {
    const double middle = (low + high) / 2;
    const std::optional<SubstepSolver::Saved> found =
        k < most_bisections
            ? substep.solve_aside(part_of(substep.instant, middle, history.shortfall), before)
            : std::nullopt;

    // Right at a limit point, Newton's method may find nothing.
    if (!found && n_jumps > 0 && loads.hardly_differ(low, high))
      break;
    if (!found)
      return "";
    const double first = distance(before.x, found->x), second = distance(found->x, after);
    const double share = std::max(first, second) / distance(before.x, after);
    if (share < even_share || std::max(first, second) < least_jump * whole)
      return "";
    n_jumps = share > jump_share ? n_jumps + 1 : 0;
    if (first > second)
      std::tie(high, after) = std::tie(middle, found->x);
    else
      std::tie(low, before) = std::tie(middle, *found);
  }

  const double share = (low + high) / 2;
  return formatted("The structure snaps at t = %.4g%s. It jumps by %.3g to another equilibrium. "
                   "Set 'Inertia = true' to follow that motion, which would overshoot.",
                   part_of(substep.instant, share, history.shortfall).time, loads.describe(share),
                   distance(before.x, after));
}

} // namespace tertium
