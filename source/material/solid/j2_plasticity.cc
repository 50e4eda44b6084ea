#include <tertium/material/history_law.h>

#include "base/built_in.h"
#include "material/built_in_law.h"
#include "material/differentiated.h"
#include "material/solid/elastic_constants.h"
#include "material/solid/principal_axes.h"
#include "material/solid/yield_curve.h"

namespace tertium {
namespace {

/// Where each variable starts in the history.
enum PlasticEntry : std::size_t {
  plastic_strain_entry = 0,
  stress_entry = 1,
  plastic_inverse_entry = 2,
  elastic_strain_entry = 11
};

template <typename Entries>
Matrix3 matrix_at(const Entries &entries, std::size_t first) {
  Matrix3 matrix;
  for (unsigned int a = 0; a < 9; ++a)
    matrix[a / 3][a % 3] = entries[first + a];
  return matrix;
}

void store_matrix(const Matrix3 &matrix, const dealii::ArrayView<double> &entries,
                  std::size_t first) {
  for (unsigned int a = 0; a < 9; ++a)
    entries[first + a] = matrix[a / 3][a % 3];
}

/// Hencky's elasticity on F Fp⁻¹, and the radial return in logarithmic strains.
class J2Plasticity : public HistoryLaw, public BuiltInLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    constants.declare_parameters(prm);
    curve.declare_parameters(prm);
    prm.add_parameter("Plastic heat", heat_share,
                      "The share of the plastic work that becomes heat, in transient conduction.",
                      dealii::Patterns::Double(0, 1));
  }

  void finish_parameters() override {
    constants.finish_parameters();
    curve.finish_parameters();
  }

  bool has_moduli() const override { return constants.are_given(); }
  double bulk_modulus(double temperature) const override { return constants(temperature).bulk; }
  bool varies() const override { return constants.vary(); }
  bool is_symmetric() const override { return true; }
  bool has_energy() const override { return true; }
  bool is_plastic() const override { return true; }
  bool makes_heat() const override { return heat_share > 0; }

  std::vector<HistoryVariable> history_variables() const override {
    return {{"plastic_strain"},
            {"equivalent_stress", {0}, false},
            {"plastic_inverse", {1, 0, 0, 0, 1, 0, 0, 0, 1}, false},
            {"elastic_strain", std::vector<double>(9), false}};
  }

  double incremental_energy(const Matrix3 &F, double temperature,
                            const PointHistory &history) const override {
    const Flow step(*this, distortion_of(F * matrix_at(history.committed, plastic_inverse_entry)),
                    temperature, history);
    const double log_J = std::log(determinant(F));
    return step.moduli.bulk / 2 * log_J * log_J +
           step.stress * step.stress / (6 * step.moduli.shear) +
           curve.work(step.strain, step.flow, temperature);
  }

  void update(const Matrix3 &F, double temperature, const PointHistory &history,
              SolidResponse &response) const override {
    const Return step(*this, F, temperature, history);
    const auto &[K, mu] = step.moduli;
    const Vector3 elastic = step.kept * step.axes.deviator;
    const Vector3 &n = step.direction;
    const double along_flow = step.flow > 0 ? 1 - 3 * mu * step.flow_by_trial - step.kept : 0;
    step.axes.respond(
        PrincipalStress::with_volumetric(
            2 * mu * elastic,
            2 * mu * (step.kept * identity_matrix() + 2.0 / 3 * along_flow * outer_product(n, n)),
            K * step.axes.log_J, K),
        response);
    const Warming warming(*this, step, temperature);
    response.thermal_tangent = step.axes.by_deformation(
        2.0 / 3 * warming.stress * n + warming.bulk * step.axes.log_J * Vector3({1, 1, 1}));

    history.trial[plastic_strain_entry] = step.strain + step.flow;
    history.trial[stress_entry] = step.stress;
    store_matrix(step.axes.along_axes(elastic), history.trial, elastic_strain_entry);
    if (step.flow == 0)
      return;
    Vector3 shrinking;
    for (unsigned int a = 0; a < 3; ++a)
      shrinking[a] = std::exp(-step.flow * n[a]);
    store_matrix(matrix_at(history.committed, plastic_inverse_entry) *
                     step.axes.along_axes(shrinking),
                 history.trial, plastic_inverse_entry);
  }

  /// The plastic work by the trapezoidal rule.
  DissipatedHeat heat(const Matrix3 &F, double temperature,
                      const PointHistory &history) const override {
    if (history.trial[plastic_strain_entry] == history.committed[plastic_strain_entry])
      return {};
    const Return step(*this, F, temperature, history);
    const Warming warming(*this, step, temperature);
    const double mu = step.moduli.shear;

    // A point that was flowing has started from the stress of the earlier temperature.
    const double at_start = curve(step.strain, temperature);
    const bool was_stronger = history.committed[stress_entry] > at_start;
    const double mean =
        ((was_stronger ? history.committed[stress_entry] : at_start) + step.stress) / 2;
    const double mean_by_temperature =
        ((was_stronger ? 0 : curve.by_temperature(step.strain, temperature)) + warming.stress) / 2;
    const double by_trial =
        mean * step.flow_by_trial + step.flow * (1 - 3 * mu * step.flow_by_trial) / 2;
    return {heat_share * mean * step.flow,
            step.axes.by_deformation(heat_share * by_trial * 2 * mu * step.direction),
            heat_share * (mean * warming.flow + mean_by_temperature * step.flow)};
  }

  StepError step_error(const PointHistory &history) const override {
    const Matrix3 before = matrix_at(history.committed, elastic_strain_entry);
    const Matrix3 after = matrix_at(history.trial, elastic_strain_entry);
    const double stress = history.trial[stress_entry];
    const double flow =
        history.trial[plastic_strain_entry] - history.committed[plastic_strain_entry];
    return error_of_return(before, after, stress, flow, std::sqrt(2.0 / 3) * after.norm());
  }

private:
  /// How far the return goes, which the energy needs. Strains and the stress are equivalent ones.
  struct Flow {
    Flow(const J2Plasticity &law, double distortion, double temperature,
         const PointHistory &history)
        : moduli(law.constants(temperature)), trial_strain(std::sqrt(2.0 / 3) * distortion),
          strain(history.committed[plastic_strain_entry]),
          flow(law.curve.flow(3 * moduli.shear * trial_strain, 3 * moduli.shear, strain,
                              temperature)),
          stress(3 * moduli.shear * (trial_strain - flow)) {}

    InitialModuli moduli;
    double trial_strain;
    double strain; // plastic, at the start
    double flow;   // its growth
    double stress;
  };

  struct Return : Flow {
    Return(const J2Plasticity &law, const Matrix3 &F, double temperature,
           const PointHistory &history)
        : Return(law, PrincipalAxes(F, matrix_at(history.committed, plastic_inverse_entry)),
                 temperature, history) {}

    Return(const J2Plasticity &law, const PrincipalAxes &axes, double temperature,
           const PointHistory &history)
        : Flow(law, axes.deviator.norm(), temperature, history), axes(axes) {
      if (trial_strain > 0)
        direction = axes.deviator / trial_strain;
      if (flow > 0) {
        kept = 1 - flow / trial_strain;
        flow_by_trial = 1 / (3 * moduli.shear + law.curve.by_strain(strain + flow, temperature));
      }
    }

    PrincipalAxes axes;
    double flow_by_trial = 0; // the flow's derivative by the equivalent trial stress
    double kept = 1;          // the share of the trial strain that stays elastic
    Vector3 direction;        // of the plastic strain, per unit of flow
  };

  /// Derivatives by the temperature.
  struct Warming {
    Warming(const J2Plasticity &law, const Return &step, double temperature) {
      const double change = difference_step(temperature);
      const InitialModuli warmer = law.constants(temperature + change);
      bulk = (warmer.bulk - step.moduli.bulk) / change;
      stress = step.stress * (warmer.shear / step.moduli.shear - 1) / change;
      if (step.flow > 0)
        flow = step.flow_by_trial *
               (stress - law.curve.by_temperature(step.strain + step.flow, temperature));
      stress -= 3 * step.moduli.shear * flow;
    }

    double bulk, stress, flow = 0;
  };

  ElasticConstants constants;
  YieldCurve curve;
  double heat_share = 1;
};

TERTIUM_BUILT_IN(SolidLaw, J2Plasticity, "J2 plasticity",
                 "Von Mises plasticity at finite strain, with isotropic hardening and Hencky's "
                 "elasticity.");

} // namespace
} // namespace tertium
