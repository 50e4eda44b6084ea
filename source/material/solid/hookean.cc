#include "base/built_in.h"
#include "material/differentiated.h"
#include "material/solid/elasticity_tensor.h"
#include "material/solid/strain_measure.h"
#include "material/strain_law.h"

namespace tertium {
namespace {

/// Hooke's law in Green's strain. The elastic part of that is measured from the freely expanded
/// solid, and the energy is per volume of the same.
class SaintVenantKirchhoff : public SolidLaw, public StrainLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    elasticity.declare_parameters(prm);
  }
  void finish_parameters() override { elasticity.finish_parameters(); }
  bool has_moduli() const override { return elasticity.are_given(); }
  bool varies() const override { return elasticity.vary() || elongation; }

  double bulk_modulus(double temperature) const override {
    const auto unit = dealii::unit_symmetric_tensor<3>();
    return unit * elasticity(temperature) * unit / 9;
  }

  double strain_energy(const Matrix3 &F, double temperature) const override {
    const auto [stiffness, elastic] = spring(Strain(F, measure()), temperature);
    return elastic * stiffness * elastic / 2;
  }

  void respond(const Matrix3 &F, double temperature, SolidResponse &response) const override {
    const Strain strain(F, measure());
    const Spring now = spring(strain, temperature);
    strain.respond(
        now.stress(),
        [&](const Matrix3 &change) { return Matrix3(now.stiffness * symmetrize(change)); },
        response);
    response.thermal_tangent = 0;
    if (const double step = difference_step(temperature); varies())
      response.thermal_tangent =
          strain.by_deformation(spring(strain, temperature + step).stress() - now.stress()) / step;
  }

private:
  struct Spring {
    Matrix3 stress() const { return Matrix3(stiffness * strain); }

    ElasticityTensor::Tensor stiffness;
    dealii::SymmetricTensor<2, 3> strain;
  };

  Strain::Measure measure() const { return is_small() ? Strain::small : Strain::green; }

  Spring spring(const Strain &strain, double temperature) const {
    const double free = elongation_at(temperature);
    return {elasticity(temperature) / (is_small() ? 1 : 1 + free),
            symmetrize(strain.tensor - Strain::of_elongation(free, measure()) * identity_matrix())};
  }

  ElasticityTensor elasticity;
};

class LinearElastic : public SaintVenantKirchhoff {
public:
  bool is_always_small() const override { return true; }
};

TERTIUM_BUILT_IN(SolidLaw, SaintVenantKirchhoff, "Saint Venant-Kirchhoff",
                 "Hooke's law in Green's strain, for large rotations with small strains. It "
                 "collapses when it is squeezed by 42%.");
TERTIUM_BUILT_IN(SolidLaw, LinearElastic, "linear elastic",
                 "Hooke's law at small strain and small rotation.");

} // namespace
} // namespace tertium
