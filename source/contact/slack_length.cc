// The member of ContactSystem that chooses the length of a step where media are meshed.
#include "base/parallel/collective.h"
#include "contact/contact_system.h"
#include "solver/nonlinear/newton_constants.h"

#include <boost/math/tools/minima.hpp>

namespace tertium {
namespace {

namespace line = constants::line_search;

constexpr double curvature_roundoff = 10 * std::numeric_limits<double>::epsilon();

/// The tries to find the least merit: of contact, which costs little, and of the solids' energy. A
/// step that stops short of a kink would be followed by one that overshoots it again.
constexpr unsigned int cheap_refinements = 40;
constexpr unsigned int dear_refinements = 4;

/// The @p length if @p merit is at most @p good there. Else about where that is least, found with
/// this many @p refinements.
template <typename Merit>
double minimize(const Merit &merit, double length, double good, std::uintmax_t refinements) {
  constexpr unsigned int most_halvings = 30;
  double best = merit(length);
  if (best <= good)
    return length;
  for (unsigned int k = 0; k < most_halvings; ++k) {
    const double next = merit(length / 2);
    if (best < 0 && next >= best)
      break;
    best = next;
    length /= 2;
  }
  const auto [better, value] = boost::math::tools::brent_find_minima(
      merit, length / 2, 2 * length, std::numeric_limits<double>::digits, refinements);
  return value < best ? better : length;
}

} // namespace

double ContactSystem::slack_length(const Vector &x, const Vector &step, bool is_shifted) {
  const Range rows = arrangement.energetic();
  Vector motion(space.partition);
  std::copy_n(step.begin(), rows.end, motion.begin());
  const Vector reduced = arrangement.ties.reduced(motion);
  Vector change(space.partition);
  tangent().stored.multiply(rows, reduced, change);
  const double of_structure = change * reduced;
  double of_supports = 0;
  double roundoff = 0;
  for (unsigned int row = 0; row < rows.end; ++row) {
    const double move = reduced.local_element(row);
    of_supports += arrangement.prescribed[row] ? std::abs(move) : 0;
    roundoff += curvature_roundoff * std::abs(tangent().stored.diagonal(row)) * move * move;
  }
  sum_over_ranks(space.communicator, of_supports, roundoff);
  double of_connections = 0;
  for (const Connection *connection : connections) {
    of_connections += connection->curvature_along(motion);
    of_supports += connection->add_pending(change) ? 1 : 0;
  }

  // Where forces alone drive a loose part, only what it meets can stop it.
  const bool is_adrift = of_supports == 0 && has_loose_part();
  double length =
      std::min(safe_length(x, step), friction.bearable_length(WithGhosts(motion).vector));
  std::vector<StepModel> models{friction.model_of(WithGhosts(motion).vector)};
  for (const MeshedMedium &medium : meshed->all)
    models.push_back(medium.model_of(motion, is_adrift));
  const auto sum_of = [&](const auto &part) {
    double sum = 0;
    for (const StepModel &model : models)
      sum += part(model);
    return dealii::Utilities::MPI::sum(sum, space.communicator);
  };
  const double of_all =
      of_structure + of_connections + sum_of([](const StepModel &own) { return own.curvature; });
  if (of_all < -roundoff && of_supports == 0)
    return 0;
  const double curvature = std::abs(of_all);
  const auto with_contact = [&](double share) {
    return curvature * share * (share / 2 - 1) +
           sum_of([&](const StepModel &own) { return own.excess(share); });
  };
  length = minimize(with_contact, length, roundoff - line::sufficient_descent * length * curvature,
                    cheap_refinements);

  // Elastic parts do best with whole steps, even if those stretch them as they turn.
  const double noise = line::noise_margin * energy_noise();
  if (!(arrangement.has_kinks || is_shifted || (of_supports == 0 && !drawn.empty())) ||
      !(std::abs(of_structure) > noise))
    return length;
  Vector contact_forces = friction.forces();
  for (MeshedMedium &medium : meshed->all)
    contact_forces += medium.forces_with(WithGhosts(x).vector, medium.present).nodal;
  Vector applied(space.partition);
  for (const Connection *connection : connections)
    connection->add_applied(x, applied);
  const double slope = residual().value * reduced - contact_forces * motion + applied * motion;
  const double start = energy_of(structure, x, motion, 0);
  const double gain = of_structure > 0 ? of_structure : curvature;
  const auto with_structure = [&](double share) {
    return gain * share * (share / 2 - 1) + energy_of(structure, x, motion, share) - start -
           share * (slope + share / 2 * of_structure);
  };
  return minimize(with_structure, length, noise - line::sufficient_descent * length * gain,
                  dear_refinements);
}

} // namespace tertium
