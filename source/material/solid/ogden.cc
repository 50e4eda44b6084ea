#include "base/built_in.h"
#include "material/solid/rubber_law.h"

namespace tertium {
namespace {

class Ogden : public RubberLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const std::string number = std::to_string(k + 1);
      terms[k].modulus.declare(
          prm, "Mu" + number,
          k == 0 ? "The shear modulus is the sum of all Mu." : "A further term.", any_value);
      terms[k].exponent.declare(prm, "Alpha" + number, "Its exponent, not 0.", any_value);
    }
    RubberLaw::declare_parameters(prm);
  }

  void finish_parameters() override {
    for (const Power &term : terms) {
      if (&term != terms.data() && !term.modulus && !term.exponent)
        continue;
      term.modulus.require();
      term.exponent.require();
      if (term.exponent.is_zero())
        throw ParameterError(term.exponent.key(), '\'' + term.exponent.key() + "' must not be 0.");
    }
    RubberLaw::finish_parameters();
  }

  bool varies() const override {
    return volume_varies() || std::any_of(terms.begin(), terms.end(), [](const Power &term) {
             return term.modulus.varies() || term.exponent.varies();
           });
  }

protected:
  Distortion distortion(const Vector3 &strains, double temperature) const override {
    Distortion sum;
    for (const auto &[modulus, exponent] : terms)
      if (modulus)
        sum.add_power(modulus(temperature), exponent(temperature), strains);
    return sum;
  }

private:
  struct Power {
    Property modulus, exponent;
  };
  std::array<Power, 6> terms;
};

TERTIUM_BUILT_IN(
    SolidLaw, Ogden, "Ogden",
    "Ψ = Σ 2μᵢ/αᵢ² (λ₁^αᵢ + λ₂^αᵢ + λ₃^αᵢ − 3) + K/2 (ln J)², with the stretches λ "
    "of J^(-1/3) F. From a fit to Ogden's own form, with the factors mᵢ/αᵢ, take μᵢ = mᵢ αᵢ/2.");

} // namespace
} // namespace tertium
