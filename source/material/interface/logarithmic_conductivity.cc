#include <tertium/material/conductivity_law.h>

#include "base/built_in.h"

namespace tertium {
namespace {

class LogarithmicConductivity : public ConductivityLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    add_optional(prm, "Maximum conductivity", maximum,
                 "k_max. Left out, it is the lowest conductivity among the solids.", positive());
  }

  MediumState::Number conductivity(const MediumState &state) const override {
    const double limit = maximum.value_or(state.solid_conductivity);
    const MediumState::Number log_J = std::log(state.jacobian);
    if (log_J >= -1.0 || state.gas_conductivity >= limit)
      return state.gas_conductivity;
    const MediumState::Number k = state.gas_conductivity * log_J * log_J;
    return k < limit ? k : MediumState::Number(limit);
  }

private:
  std::optional<double> maximum;
};

TERTIUM_BUILT_IN(ConductivityLaw, LogarithmicConductivity, "logarithmic",
                 "k = k_gas (ln J)² where ln J < −1 and k_gas elsewhere, at most k_max and never "
                 "below k_gas. The default.");

} // namespace
} // namespace tertium
