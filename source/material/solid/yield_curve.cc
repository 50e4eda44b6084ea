#include "material/solid/yield_curve.h"

#include "base/text.h"
#include "material/differentiated.h"
#include "material/property.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace tertium {
namespace {

constexpr const char *yield_key = "Yield stress";

/// A point that the last substep left on the curve starts the next one elastic, whatever roundoff
/// says. That is the right tangent if it unloads, and a safe one if not.
constexpr double yield_margin = 1e-10;

} // namespace

void YieldCurve::declare_parameters(dealii::ParameterHandler &prm) {
  add_expression(prm, yield_key, formula, {"ep", "theta"},
                 "The true stress, over the equivalent plastic strain ep, which is logarithmic.");
}

void YieldCurve::declare_back_stress(dealii::ParameterHandler &prm) {
  add_expression(prm, "Back stress", back, {"ep", "theta"},
                 "Kinematic hardening: the centre of the yield surface moves along the flow by as "
                 "much as this grows. Left out, it stays.");
}

double YieldCurve::shift(double strain, double flow, double temperature) const {
  if (!back)
    return 0;
  const double growth = back({strain + flow, temperature}) - back({strain, temperature});
  if (!(growth > -(*this)(strain + flow, temperature) && std::isfinite(growth)))
    throw PropertyOutOfRange("Back stress",
                             formatted("'Back stress' changes by %g from ep = %g on. It must be "
                                       "finite, and fall by less than the Yield stress.",
                                       growth, strain));
  return growth;
}

void YieldCurve::finish_parameters() const {
  required(formula ? std::optional(0.0) : std::nullopt, yield_key);
}

double YieldCurve::operator()(double strain, double temperature) const {
  const double stress = formula({strain, temperature});
  if (!(stress > 0 && std::isfinite(stress)))
    throw PropertyOutOfRange(
        yield_key, formatted("'%s' is %g at ep = %g and theta = %g. It must be greater than 0.",
                             yield_key, stress, strain, temperature));
  return stress;
}

double YieldCurve::by_strain(double strain, double temperature) const {
  constexpr double least_step = 1e-11;
  const double step = std::max(least_step, 1e-5 * strain);
  const double below = std::max(0.0, strain - step);
  return (formula({strain + step, temperature}) - formula({below, temperature}) +
          shift(below, strain + step - below, temperature)) /
         (strain + step - below);
}

double YieldCurve::by_temperature(double strain, double temperature) const {
  const double rate = slope([&](double theta) { return formula({strain, theta}); }, temperature);
  return std::isfinite(rate) ? rate : 0;
}

double YieldCurve::dissipation(double strain, double flow, double temperature) const {
  return integrate_formula([&](double ep) { return (*this)(ep, temperature); }, strain,
                           strain + flow, formula.landmarks());
}

double YieldCurve::work(double strain, double flow, double temperature) const {
  const auto centre = [&](double ep) { return back({ep, temperature}); };
  return dissipation(strain, flow, temperature) +
         (back ? integrate_formula(centre, strain, strain + flow, back.landmarks()) -
                     flow * centre(strain)
               : 0);
}

double YieldCurve::flow(double trial, double stiffness, double strain, double temperature) const {
  const double first_excess = trial - (*this)(strain, temperature);
  if (first_excess <= yield_margin * trial)
    return 0;
  const auto excess = [&](double amount) {
    const double left = trial - stiffness * amount - (*this)(strain + amount, temperature) -
                        shift(strain, amount, temperature);
    return std::abs(left) < 4 * std::numeric_limits<double>::epsilon() * trial ? 0 : left;
  };

  // The second bound is needed only where the curve falls.
  double most = first_excess / stiffness;
  double last_excess = excess(most);
  if (last_excess > 0)
    last_excess = excess(most = trial / stiffness);
  std::uintmax_t most_evaluations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      excess, 0.0, most, first_excess, last_excess, boost::math::tools::eps_tolerance<double>(),
      most_evaluations);
  return (low + high) / 2;
}

StepError error_of_return(const Matrix3 &before, const Matrix3 &after, double stress, double flow,
                          double elastic_strain) {
  const double lengths = before.norm() * after.norm();
  const double cosine = lengths > 0 ? scalar_product(before, after) / lengths : 0;
  return {stress * flow * std::clamp(1 - cosine, 0.0, 0.5), stress * (flow + elastic_strain)};
}

} // namespace tertium
