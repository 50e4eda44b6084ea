#include "material/interface/friction_point.h"

#include "base/text.h"
#include "material/differentiated.h"
#include "material/interface/gap_state.h"
#include "material/packed_matrix.h"

namespace tertium {
namespace {

/// Roundoff must not make a point slide that has been left at the limit.
constexpr double sticking_margin = 1e-9;

/// It carries the derivatives by F, row by row, by θ and by the pressure.
using Varying = FirstOrder<11>;
using VaryingVector = std::array<Varying, 3>;

Varying varying_dot(const VaryingVector &a, const VaryingVector &b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Varying varying(double value, const PointChange &rate) {
  Varying number = value;
  for (unsigned int a = 0; a < 9; ++a)
    number.fastAccessDx(static_cast<int>(a)) = rate.deformation[a / 3][a % 3];
  number.fastAccessDx(9) = rate.temperature;
  number.fastAccessDx(10) = rate.pressure;
  return number;
}

PointChange rate_of(const Varying &number) {
  PointChange rate{{}, number.dx(9), number.dx(10)};
  for (unsigned int a = 0; a < 9; ++a)
    rate.deformation[a / 3][a % 3] = number.dx(static_cast<int>(a));
  return rate;
}

Varying length_of(const Varying &first, const Varying &second) {
  const Varying square = first * first + second * second;
  return square.val() > 0 ? Varying(std::sqrt(square)) : Varying(0.0);
}

/// The deformed gap: its frame, its tangents in that frame, and the offset of its far face.
struct DeformedGap {
  DeformedGap(const FrictionPoint &point, const Matrix3 &F) {
    const auto carried = [&](const Vector3 &direction) {
      VaryingVector image;
      for (unsigned int i = 0; i < 3; ++i) {
        PointChange rate;
        rate.deformation[i] = direction;
        image[i] = varying(F[i] * direction, rate);
      }
      return image;
    };
    const VaryingVector first = carried(point.tangents[0]);
    const VaryingVector second = carried(point.tangents[1]);
    const VaryingVector across = carried(point.shape.width * point.shape.normal);
    first_length = std::sqrt(varying_dot(first, first));
    skew = varying_dot(first, second) / first_length;
    second_length = std::sqrt(varying_dot(second, second) - skew * skew);
    for (unsigned int i = 0; i < 3; ++i) {
      frame[0][i] = first[i] / first_length;
      frame[1][i] = (second[i] - skew * frame[0][i]) / second_length;
    }
    for (unsigned int i = 0; i < 3; ++i)
      normal[i] = frame[0][(i + 1) % 3] * frame[1][(i + 2) % 3] -
                  frame[0][(i + 2) % 3] * frame[1][(i + 1) % 3];
    width = varying_dot(across, normal);
    place[1] = varying_dot(across, frame[1]) / second_length;
    place[0] = (varying_dot(across, frame[0]) - skew * place[1]) / first_length;
  }

  /// The stress whose work is that of @p traction along the slip.
  template <typename Number>
  std::array<VaryingVector, 3> stress(const FrictionPoint &point,
                                      const std::array<Number, 2> &traction) const {
    const auto &[first, second] = point.tangents;
    const Varying on_second = traction[1] / second_length;
    const Varying on_first = (traction[0] - skew * on_second) / first_length;
    std::array<VaryingVector, 3> result;
    for (unsigned int i = 0; i < 3; ++i) {
      const Varying force = traction[0] * frame[0][i] + traction[1] * frame[1][i];
      const Varying by_first = width * normal[i] * on_first - force * place[0];
      const Varying by_second = width * normal[i] * on_second - force * place[1];
      for (unsigned int j = 0; j < 3; ++j)
        result[i][j] = force * point.shape.normal[j] +
                       (by_first * first[j] + by_second * second[j]) / point.shape.width;
    }
    return result;
  }

  Vector3 axis(unsigned int k) const {
    return Vector3({frame[k][0].val(), frame[k][1].val(), frame[k][2].val()});
  }

  std::array<VaryingVector, 2> frame;
  VaryingVector normal;
  Varying first_length, skew, second_length, width;
  std::array<Varying, 2> place;
};

Matrix3 value_of(const std::array<VaryingVector, 3> &rows) {
  Matrix3 value;
  for (unsigned int a = 0; a < 9; ++a)
    value[a / 3][a % 3] = rows[a / 3][a % 3].val();
  return value;
}

Varying friction_coefficient(const FrictionModel &friction, const Varying &pressure,
                             const Varying &temperature, const Varying &speed) {
  using Number = FrictionState::Number;
  const double p = pressure.val();
  const double theta = temperature.val();
  FrictionState state{Number(3, 0, p), Number(3, 1, theta), Number(3, 2, speed.val()), 0.0};
  if (friction.coefficient)
    state.coefficient = with_slopes(friction.coefficient, state.pressure, state.temperature);
  const Number mu = friction.law->coefficient(state);
  if (!(mu.val() >= 0) || !std::isfinite(mu.val()))
    throw PropertyOutOfRange("Friction coefficient",
                             formatted("the friction coefficient is %.4g at p = %.6g and theta = "
                                       "%.6g. It must be a finite number, at least 0.",
                                       mu.val(), p, theta));
  return mu.val() + mu.dx(0) * (pressure - p) + mu.dx(1) * (temperature - theta) +
         mu.dx(2) * (speed - speed.val());
}

/// Splits the derivative of the stress, which has the @p traction of the linear model.
void add_friction_tangent(const FrictionPoint &point, const DeformedGap &gap,
                          const std::array<Varying, 2> &traction, FrictionResponse &response) {
  const double length = response.trial.norm();
  const Tangential heading = response.slip > 0 ? response.trial / length : Tangential();
  const double modulus =
      response.steered_bound * point.shape.width / std::max(response.reach, length);
  const std::array<Matrix3, 2> by_slip{value_of(gap.stress(point, std::array{1.0, 0.0})),
                                       value_of(gap.stress(point, std::array{0.0, 1.0}))};
  const Tangential &w = response.predicted;
  for (unsigned int k = 0; k < 2; ++k)
    for (unsigned int l = 0; l < 2; ++l)
      add_outer_product(modulus * ((k == l ? 1 : 0) - (w[k] * heading[l] + w[l] * heading[k]) / 2) *
                            by_slip[k],
                        by_slip[l], response.stiffness);
  const std::array<VaryingVector, 3> stress = gap.stress(point, traction);
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      response.coupling[i][j] = rate_of(stress[i][j]);
      response.coupling[i][j].deformation -= response.stiffness[i][j];
    }
}

} // namespace

NormalContact NormalContact::in(const Material &medium, const Matrix3 &F, double temperature,
                                const PointConditions &conditions) {
  const Deformation deformation(F);
  SolidResponse elastic;
  medium.respond(deformation, temperature, nullptr, elastic);
  const GapState across(deformation, elastic, conditions);
  const double area = deformation.J * conditions.gap.width / across.width;
  return {across.pressure,
          across.width,
          elastic_slip_share * across.width,
          area,
          {conditions.tangent_weight * across.pressure_by_F, across.pressure_by_temperature},
          {elastic_slip_share * across.width_by_F},
          {area * (deformation.inverse_transpose - across.width_by_F / across.width)},
          conditions.tangent_weight};
}

FrictionPoint::FrictionPoint(const GapShape &gap, unsigned int dimension) : shape(gap) {
  const Vector3 &N = gap.normal;
  tangents[0] =
      cross_product_3d(identity_matrix()[dimension == 2 || std::abs(N[2]) < 0.9 ? 2 : 0], N);
  tangents[0] /= tangents[0].norm();
  tangents[1] = cross_product_3d(N, tangents[0]);
}

void FrictionPoint::begin(const Matrix3 &F, double allowed_overlap, const Vector3 &approach,
                          const Vector3 &direction, double bound) {
  const DeformedGap gap(*this, F);
  start_gap = gap.width.val() + allowed_overlap;
  const double rise = approach * cross_product_3d(gap.axis(0), gap.axis(1));
  const Vector3 drift = rise > 0 ? start_gap / rise * approach : Vector3();
  const double second = drift * gap.axis(1) / gap.second_length.val();
  start_place = {gap.place[0].val() -
                     (drift * gap.axis(0) - gap.skew.val() * second) / gap.first_length.val(),
                 gap.place[1].val() - second};
  start_mobilized = Tangential({direction * gap.axis(0), direction * gap.axis(1)});
  start_bound = bound;
  predicted = start_mobilized;
}

std::optional<FrictionResponse> FrictionPoint::respond(const FrictionModel &friction,
                                                       const Matrix3 &F, double temperature,
                                                       const NormalContact &contact,
                                                       double time_step, bool with_tangent) const {
  if (!(contact.pressure > 0) && start_bound == 0)
    return std::nullopt;

  const DeformedGap gap(*this, F);
  const std::array<Varying, 2> motion{gap.first_length * (gap.place[0] - start_place[0]) +
                                          gap.skew * (gap.place[1] - start_place[1]),
                                      gap.second_length * (gap.place[1] - start_place[1])};
  const Varying reach = varying(contact.reach, contact.reach_rate);
  const std::array<Varying, 2> trial{start_mobilized[0] * reach + motion[0],
                                     start_mobilized[1] * reach + motion[1]};
  const Varying length = length_of(trial[0], trial[1]);
  const Varying divisor = length.val() > (1 + sticking_margin) * reach.val() ? length : reach;
  const Varying slip = divisor - reach;

  Varying bound = 0.0;
  if (contact.pressure > 0) {
    const Varying pressure = varying(contact.pressure, contact.pressure_rate);
    bound =
        friction_coefficient(friction, pressure, varying(temperature, {{}, 1}), slip / time_step) *
        pressure * varying(contact.area, contact.area_rate);
  }
  const Varying earlier_bound = starts_loaded ? bound : Varying(start_bound);
  const Varying work = (earlier_bound + bound) / 2 * slip;

  FrictionResponse response;
  response.pressure = std::max(0.0, contact.pressure);
  response.gap = contact.gap;
  response.bound = bound.val();
  response.trial = Tangential({trial[0].val(), trial[1].val()});
  response.reach = reach.val();
  response.mobilized = response.trial / divisor.val();
  const Tangential &mobilized = response.mobilized;
  response.direction = mobilized[0] * gap.axis(0) + mobilized[1] * gap.axis(1);
  response.motion = std::hypot(motion[0].val(), motion[1].val());
  response.slip = slip.val();
  response.earlier_bound = earlier_bound.val();
  response.work = work.val();
  response.stress =
      response.bound * value_of(gap.stress(*this, std::array{mobilized[0], mobilized[1]}));
  if (!with_tangent)
    return response;

  // Newton's method on divisor · w = trial, with w as an unknown of its own.
  response.steered_bound = contact.tangent_weight * response.bound;
  const Tangential &w = response.predicted = predicted;
  response.work_rate = rate_of(work);
  std::array<Varying, 2> traction;
  for (unsigned int k = 0; k < 2; ++k) {
    const Varying change = (trial[k] - w[k] * divisor) / divisor.val();
    response.trial_rates[k] = rate_of(trial[k]);
    response.mobilized_rates[k] = rate_of(change);
    traction[k] = bound * w[k] + response.steered_bound * (change - change.val());
  }
  add_friction_tangent(*this, gap, traction, response);
  return response;
}

Tangential FrictionResponse::traction_after(const PointChange &step) const {
  return mobilized + Tangential({mobilized_rates[0] * step, mobilized_rates[1] * step}) +
         (pressure > 0 ? step.pressure / pressure : 0) * predicted;
}

Tangential FrictionResponse::slip_in(const PointChange &step) const {
  // In stick, the reach changes along with the trial.
  const auto &rates = slip > 0 ? trial_rates : mobilized_rates;
  return (slip > 0 ? 1 : reach) * Tangential({rates[0] * step, rates[1] * step});
}

double FrictionResponse::energy_beyond_slope(const Tangential &move) const {
  const auto energy = [&](double length) {
    return length < reach ? length * length / (2 * reach) : length - reach / 2;
  };
  return steered_bound * (energy((trial + move).norm()) - energy(trial.norm()) - mobilized * move);
}

void FrictionPoint::predict(const FrictionResponse &response, const PointChange &step,
                            double length) {
  const double bound = 1 + (response.pressure > 0 ? length * step.pressure / response.pressure : 0);
  const Tangential traction =
      response.predicted + length * (response.traction_after(step) - response.predicted);

  // The traction is the unknown, but it has no share of a bound that is gone.
  predicted = bound > 0 ? traction / bound : traction - (bound - 1) * response.predicted;
  predicted /= std::max(1.0, predicted.norm());

  // A search along the step stops at the rim of stick, where the tangent would still see none.
  if (length < 1 && response.slip > 0 &&
      response.mobilized * (response.trial + response.slip_in(step)) < 0)
    predicted = Tangential();
}

} // namespace tertium
