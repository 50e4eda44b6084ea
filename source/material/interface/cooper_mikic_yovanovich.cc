#include "base/built_in.h"
#include "material/interface/gap_conductance.h"

namespace tertium {
namespace {

class CooperMikicYovanovich : public GapConductance {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    add_optional(prm, "Contact conductivity", k,
                 "k_s = 2 k₁ k₂/(k₁ + k₂), the harmonic mean of the two solids'.", positive());
    add_optional(prm, "Roughness", roughness, "σ = √(σ₁² + σ₂²), the RMS roughness.", positive());
    add_optional(prm, "Asperity slope", slope, "m = √(m₁² + m₂²), the mean absolute slope.",
                 positive());
    add_optional(prm, "Microhardness", hardness, "H of the softer surface.", positive());
    GapConductance::declare_parameters(prm);
  }

  void finish_parameters() override {
    factor = 1.25 * required(k, "Contact conductivity") * required(slope, "Asperity slope") /
             required(roughness, "Roughness") /
             std::pow(required(hardness, "Microhardness"), exponent);
  }

private:
  Number conductance(const Number &pressure, const Number & /*temperature*/) const override {
    return factor * std::pow(pressure, exponent);
  }

  static constexpr double exponent = 0.95;
  std::optional<double> k, roughness, slope, hardness;
  double factor = 0;
};

TERTIUM_BUILT_IN(ConductivityLaw, CooperMikicYovanovich, "Cooper-Mikic-Yovanovich",
                 "h = 1.25 k_s (m/σ) (p/H)^0.95 for rough, conforming surfaces, in parallel with "
                 "gas conduction across the gap.");

} // namespace
} // namespace tertium
