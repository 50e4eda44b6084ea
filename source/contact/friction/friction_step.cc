// The members of Friction that say how far a step of Newton's method with slacks may go.
#include "base/parallel/collective.h"
#include "contact/friction/friction.h"

namespace tertium {
namespace {

/// The linear model's tractions may pass their bounds by this many times the whole bound, before
/// and after the step. That also limits faces which have only begun to slide: they stick sideways.
constexpr double greatest_excess = 4;

} // namespace

template <typename Visit>
void Friction::for_each_change(const Vector &motion, const Visit &visit) const {
  for (const auto &[medium, sites] : by_medium) {
    const std::vector<PointChange> changes = sites->read(motion, Reading::step);
    for (std::size_t k = 0; k < changes.size(); ++k)
      if (const FrictionSite &site = sites->all[k];
          site.is_owned && site.response && site.response->bound > 0)
        visit(site.area, *site.response, changes[k]);
  }
}

StepModel Friction::model_of(const Vector &motion) const {
  if (!is_active())
    return {};
  struct Move {
    double area;
    const FrictionResponse *response;
    Tangential slip;
  };
  std::vector<Move> moves;
  StepModel model;
  for_each_change(
      motion, [&](double area, const FrictionResponse &response, const PointChange &change) {
        const Tangential slip = response.slip_in(change);
        const double along =
            response.slip > 0 ? (response.predicted * slip) * (response.mobilized * slip) : 0;
        model.curvature += area * response.steered_bound * (slip.norm_square() - along) /
                           std::max(response.reach, response.trial.norm());
        moves.push_back({area, &response, slip});
      });
  model.excess = [moves, curvature = model.curvature](double length) {
    double energy = -curvature * length * length / 2;
    for (const auto &[area, response, slip] : moves)
      energy += area * response->energy_beyond_slope(length * slip);
    return energy;
  };
  return model;
}

double Friction::bearable_length(const Vector &motion) const {
  if (!is_active())
    return 1;
  struct Path {
    Tangential traction, traction_rise;
    double bound, bound_rise;
  };
  std::vector<Path> paths;
  double bound = 0;
  double bound_rise = 0;
  for_each_change(
      motion, [&](double area, const FrictionResponse &response, const PointChange &change) {
        const double own = area * response.bound;
        const double rise = own * change.pressure / response.pressure;
        bound += own;
        bound_rise += rise;
        paths.push_back({own * response.predicted,
                         own * (response.traction_after(change) - response.predicted), own, rise});
      });
  sum_over_ranks(space.communicator, bound, bound_rise);
  const auto is_too_long = [&](double length) {
    double excess = 0;
    for (const Path &path : paths)
      excess += std::max(0.0, (path.traction + length * path.traction_rise).norm() -
                                  std::max(0.0, path.bound + length * path.bound_rise));
    return dealii::Utilities::MPI::sum(excess, space.communicator) >
           greatest_excess * (bound + std::max(0.0, bound + length * bound_rise));
  };
  double length = 1;
  while (is_too_long(length))
    length /= 2;
  return length;
}

} // namespace tertium
