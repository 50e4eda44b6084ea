#include "material/differentiated.h"
#include "material/interface/gap_state.h"

#include <limits>

namespace tertium {
namespace {

/// An open vacuum has this share of the solids' conductivity, since its nodes need an equation.
constexpr double vacuum_share = 1e-12;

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
    Number result = conductivity_law->conductivity(state);
    if (result.val() == 0)
      result = vacuum_share * solid_conductivity * Number(4, 0, deformation.J);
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
