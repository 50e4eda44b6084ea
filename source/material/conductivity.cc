#include "material/differentiated.h"
#include "material/material.h"

#include <limits>

namespace tertium {
namespace {

/// The gap's width and the pressure across it, with their derivatives.
struct GapState {
  GapState(const Deformation &deformation, const SolidResponse &response,
           const PointConditions &conditions) {
    const Matrix3 &G = deformation.inverse_transpose;
    const Vector3 &N = conditions.gap.normal;
    const double stretch = 1 / (G * N).norm();
    const Vector3 n = stretch * (G * N);
    const Matrix3 log_stretch_by_F = outer_product(n, n * G);
    width = conditions.gap.width * stretch;
    width_by_F = width * log_stretch_by_F;

    // Force per undeformed area, over the stretch of that area.
    const double factor = -conditions.law_scale * stretch / deformation.J;
    const Vector3 traction = response.stress * N;
    pressure = factor * (n * traction);
    pressure_by_temperature = factor * (n * (response.thermal_tangent * N));
    const Vector3 shear = traction - (n * traction) * n;
    pressure_by_F = pressure * (log_stretch_by_F - G) - factor * outer_product(n, shear * G);
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int j = 0; j < 3; ++j)
        pressure_by_F += factor * n[i] * N[j] * response.tangent[i][j];
  }

  double width, pressure, pressure_by_temperature;
  Matrix3 width_by_F, pressure_by_F;
};

} // namespace

Conductivity Material::conductivity(const Deformation &deformation, double temperature,
                                    const SolidResponse &response,
                                    const PointConditions &conditions) const {
  Conductivity k{constant_conductivity, 0, {}};
  if (conductivity_formula) {
    const auto at = [this](double theta) { return conductivity_formula({theta}); };
    k.value = at(temperature);
    k.by_temperature = slope(at, temperature);
  }
  if (conductivity_law) {
    using Number = MediumState::Number;
    MediumState state;
    const GapShape &initial = conditions.gap;
    state.jacobian = Number(4, 0, deformation.J) / initial.true_share;
    state.temperature = Number(4, 1, temperature);
    state.gas_conductivity = k.value + k.by_temperature * (state.temperature - temperature);
    state.solid_conductivity = solid_conductivity;
    std::optional<GapState> gap;
    if (conductivity_law->needs_gap()) {
      gap.emplace(deformation, response, conditions);
      state.pressure = Number(4, 2, gap->pressure);
      state.gap = Number(4, 3, gap->width);
      state.initial_gap = initial.true_share * initial.width;
      state.closed_fraction = std::max(closed_fraction, initial.resting_width / state.initial_gap);
    }
    const Number result = conductivity_law->conductivity(state);
    k = {result.val(), result.dx(1), result.dx(0) * deformation.J * deformation.inverse_transpose};
    if (gap) {
      k.by_temperature += result.dx(2) * gap->pressure_by_temperature;
      k.by_deformation += result.dx(2) * gap->pressure_by_F + result.dx(3) * gap->width_by_F;
    }
  }
  // Newton's method rejects a state whose residual is not finite.
  if (!(k.value > 0))
    k.value = std::numeric_limits<double>::quiet_NaN();
  return k;
}

} // namespace tertium
