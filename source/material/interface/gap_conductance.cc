#include "material/interface/gap_conductance.h"

namespace tertium {

void GapConductance::declare_parameters(dealii::ParameterHandler &prm) {
  add_optional(prm, "Closed fraction", closed_fraction,
               "A gap counts as closed below this fraction of its initial width, and as open above "
               "twice that. Left out, it is the Contact tolerance, at most 0.02; with a set "
               "Stiffness, 0.02.",
               dealii::Patterns::Double(1e-6, 0.4));
  add_optional(prm, "Gas gap", gas_gap,
               "The width that the gas conducts across in a closed contact: roughness plus "
               "temperature jump distance. Left out, the gas adds nothing to a closed contact; "
               "with a set Stiffness, it is Closed fraction times the initial gap.",
               positive());
}

GapConductance::Number GapConductance::conductivity(const MediumState &state) const {
  const bool is_stiffness_set = state.closed_fraction == 0;
  const double closed_gap =
      closed_fraction.value_or(is_stiffness_set ? widest_closed_fraction : state.closed_fraction) *
      state.initial_gap;
  const Number ramp = 2.0 - state.gap / closed_gap;
  Number closure = ramp >= 1.0 ? 1.0 : 0.0;
  if (ramp > 0.0 && ramp < 1.0)
    closure = ramp * ramp * (3.0 - 2.0 * ramp);

  // What is left of a closed medium's thickness comes from γ, so the gas must not see it.
  const double rough = gas_gap.value_or(closed_gap);
  const Number open_width = state.gap > rough ? state.gap : Number(rough);
  Number h = state.gas_conductivity / ((1.0 - closure) * open_width + closure * rough);
  if (!gas_gap && !is_stiffness_set && state.gas_conductivity > 0.0) {
    constexpr double least_conductance = 1e-12; // Less is a law that starts from zero.

    // The conductance is then all that a closed contact has, and a narrow gap does no better.
    const Number touching = conductance(std::numeric_limits<double>::min(), state.temperature);
    if (touching > least_conductance * h && touching < h)
      h = touching;
    h *= 1.0 - closure;
  }
  if (closure > 0.0 && state.pressure > 0.0)
    h += closure * conductance(state.pressure, state.temperature);
  else if (closure > 0.0 && !is_stiffness_set) // The parts only rest on each other.
    h += closure * conductance(std::numeric_limits<double>::min(), state.temperature);

  return h * state.gap;
}

} // namespace tertium
