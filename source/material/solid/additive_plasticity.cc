#include <tertium/material/history_law.h>

#include "base/built_in.h"
#include "material/differentiated.h"
#include "material/solid/elastic_constants.h"
#include "material/solid/strain_measure.h"
#include "material/solid/yield_curve.h"
#include "material/strain_law.h"

namespace tertium {
namespace {

/// The history, entry by entry.
struct FlowState {
  explicit FlowState(const double *entries)
      : amount(entries[0]), plastic(dealii::make_array_view(entries + 1, entries + 10)),
        back(dealii::make_array_view(entries + 10, entries + 19)),
        deviator(dealii::make_array_view(entries + 19, entries + 28)), elastic(entries[28]) {}

  void store(double *entries) const {
    *entries++ = amount;
    for (const Matrix3 *matrix : {&plastic, &back, &deviator})
      for (unsigned int a = 0; a < 9; ++a)
        *entries++ = (*matrix)[a / 3][a % 3];
    *entries = elastic;
  }

  double amount; ///< The equivalent plastic strain.
  Matrix3 plastic, back, deviator;
  double elastic; ///< The equivalent strain of that deviator.
};

/// The classical radial return, in the logarithmic strain of the undeformed body or in the small
/// one (Miehe, Apel and Lambrecht, 2002).
class AdditivePlasticity : public HistoryLaw, public StrainLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    constants.declare_parameters(prm);
    curve.declare_parameters(prm);
    curve.declare_back_stress(prm);
    prm.add_parameter("Plastic heat", heat_share,
                      "The share of the work against the Yield stress that becomes heat, in "
                      "transient conduction.",
                      dealii::Patterns::Double(0, 1));
  }

  void finish_parameters() override {
    constants.finish_parameters();
    curve.finish_parameters();
  }

  bool has_moduli() const override { return constants.are_given(); }
  double bulk_modulus(double temperature) const override { return constants(temperature).bulk; }
  bool varies() const override { return constants.vary() || elongation; }
  bool is_symmetric() const override { return true; }
  bool has_energy() const override { return true; }
  bool is_plastic() const override { return true; }
  bool makes_heat() const override { return heat_share > 0; }

  std::vector<HistoryVariable> history_variables() const override {
    const std::vector<double> zero(9);
    return {{"plastic_strain"},
            {"plastic_strain_tensor", zero, false},
            {"back_stress", zero, false},
            {"stress_deviator", zero, false},
            {"equivalent_elastic_strain", {0}, false}};
  }

  double incremental_energy(const Matrix3 &F, double temperature,
                            const PointHistory &history) const override {
    const FlowState start(history.committed.data());
    const Return step(*this, Strain(F, measure()), temperature, start);
    const auto [K, mu] = step.moduli;
    return step.mean * step.mean / (2 * K) + step.end.deviator.norm_square() / (4 * mu) +
           scalar_product(start.back, step.end.plastic - start.plastic) +
           curve.work(start.amount, step.flow, temperature);
  }

  void update(const Matrix3 &F, double temperature, const PointHistory &history,
              SolidResponse &response) const override {
    const Strain strain(F, measure());
    const FlowState start(history.committed.data());
    const Return step(*this, strain, temperature, start);
    strain.respond(
        step.stress(), [&](const Matrix3 &change) { return step.stress_change(change); }, response);
    response.thermal_tangent = 0;
    if (const double change = difference_step(temperature); varies() || curve.varies())
      response.thermal_tangent = strain.by_deformation(
          (Return(*this, strain, temperature + change, start).stress() - step.stress()) / change);
    FlowState end = step.end;
    end.elastic = end.deviator.norm() / (std::sqrt(6.0) * step.moduli.shear);
    end.store(history.trial.data());
  }

  DissipatedHeat heat(const Matrix3 &F, double temperature,
                      const PointHistory &history) const override {
    const Strain strain(F, measure());
    const FlowState start(history.committed.data());
    const auto heat_at = [&](const Return &step, double theta) {
      return heat_share * curve.dissipation(start.amount, step.flow, theta);
    };
    const Return step(*this, strain, temperature, start);
    const double amount = heat_at(step, temperature);
    const double warmer = temperature + difference_step(temperature);
    return {amount,
            strain.by_deformation(heat_share * curve(step.end.amount, temperature) *
                                  step.flow_by_trial * 2 * step.moduli.shear * step.direction),
            (heat_at(Return(*this, strain, warmer, start), warmer) - amount) /
                (warmer - temperature)};
  }

  StepError step_error(const PointHistory &history) const override {
    const FlowState before(history.committed.data()), after(history.trial.data());
    const Matrix3 from = before.deviator - before.back, to = after.deviator - after.back;
    const double stress = std::sqrt(1.5) * to.norm();
    return error_of_return(from, to, stress, after.amount - before.amount, after.elastic);
  }

private:
  struct Return {
    Return(const AdditivePlasticity &law, const Strain &strain, double temperature,
           const FlowState &start)
        : moduli(law.constants(temperature)), end(start) {
      const auto [K, mu] = moduli;
      const double volume = trace(strain.tensor);
      mean =
          K * (volume - 3 * Strain::of_elongation(law.elongation_at(temperature), law.measure()));
      end.deviator = 2 * mu * (strain.tensor - volume / 3 * identity_matrix() - start.plastic);
      const Matrix3 relative = end.deviator - start.back;
      const double trial = std::sqrt(1.5) * relative.norm();
      flow = law.curve.flow(trial, 3 * mu, start.amount, temperature);
      if (flow == 0)
        return;
      direction = 1.5 / trial * relative;
      kept = 1 - 3 * mu * flow / trial;
      end.amount += flow;
      flow_by_trial = 1 / (3 * mu + law.curve.by_strain(end.amount, temperature));
      end.plastic += flow * direction;
      end.deviator -= 2 * mu * flow * direction;
      end.back += 2.0 / 3 * law.curve.shift(start.amount, flow, temperature) * direction;
    }

    Matrix3 stress() const { return end.deviator + mean * identity_matrix(); }

    Matrix3 stress_change(const Matrix3 &change) const {
      const auto [K, mu] = moduli;
      const double along_flow = 1 - 3 * mu * flow_by_trial - kept;
      return (K - 2 * mu * kept / 3) * trace(change) * identity_matrix() + 2 * mu * kept * change +
             4 * mu / 3 * along_flow * scalar_product(direction, change) * direction;
    }

    InitialModuli moduli;
    FlowState end;
    double mean = 0, flow = 0, flow_by_trial = 0;
    double kept = 1;   // the share of the trial stress that the return leaves
    Matrix3 direction; // of the plastic strain, per unit of flow
  };

  Strain::Measure measure() const { return is_small() ? Strain::small : Strain::logarithmic; }

  ElasticConstants constants;
  YieldCurve curve;
  double heat_share = 1;
};

TERTIUM_BUILT_IN(SolidLaw, AdditivePlasticity, "additive plasticity",
                 "Von Mises plasticity with isotropic and kinematic hardening, in which the "
                 "elastic and the plastic logarithmic strain add up.");

} // namespace
} // namespace tertium
