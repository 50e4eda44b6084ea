#include "solver/stepping/motion_formula.h"

#include <gtest/gtest.h>

#include <cmath>

namespace tertium::motion_formula_tests {
namespace {

/// One value and its rate, as a formula carries them on.
struct Track {
  /// The rate if the value goes on to @p next.
  double rate_at(const MotionFormula &formula, double next) const {
    return (next - formula.origin(value, rate, change)) / formula.tau;
  }
  void go_to(const MotionFormula &formula, double next) {
    *this = {next, rate_at(formula, next), next - value};
  }

  double value = 0, rate = 0, change = 0;
};

/// Calls take(formula, time) for the substeps of @p count time steps of this @p length.
template <typename Take>
void take_time_steps(unsigned int count, double length, const Take &take, double euler_share = 0) {
  double time = 0, last = length;
  for (unsigned int k = 2; k < 2 * count + 2; ++k) {
    const MotionFormula::Stage stage = MotionFormula::stage_after(k);
    const double step = MotionFormula::share_of(stage) * length;
    take(MotionFormula(stage, step, last, euler_share), time += step);
    last = step;
  }
}

/// That of ẍ = −x, which starts with 1.
double energy_after(unsigned int count, double length, double euler_share = 0) {
  Track x{1, 0, 0}, v{0, -1, 0};
  double energy = 1;
  const auto take = [&](const MotionFormula &formula, double /*time*/) {
    const double tau = formula.tau;
    x.go_to(formula, (formula.origin(x.value, x.rate, x.change) +
                      tau * formula.origin(v.value, v.rate, v.change)) /
                         (1 + tau * tau));
    v.go_to(formula, x.rate);
    const double next = x.value * x.value + v.value * v.value;
    EXPECT_LE(next, energy + 1e-12);
    energy = next;
  };
  take_time_steps(count, length, take, euler_share);
  return energy;
}

TEST(MotionFormula, KeepsSlowVibrationsAndWipesOutFastOnes) {
  EXPECT_GT(energy_after(35, 2 * M_PI / 35), 0.9997);
  EXPECT_LT(energy_after(1, 1000), 1e-4);
  EXPECT_LT(energy_after(35, 2 * M_PI / 35, 1), 0.6);
}

TEST(MotionFormula, HasAccelerationsOfSecondOrderForAGivenMotion) {
  const auto miss = [](unsigned int count) {
    Track x{0, 1, 0}, v{1, 0, 0};
    take_time_steps(count, 1.0 / count, [&](const MotionFormula &formula, double time) {
      x.go_to(formula, std::sin(time));
      v.go_to(formula, x.rate);
    });
    return v.rate + std::sin(1.0);
  };
  EXPECT_NEAR(miss(20) / miss(40), 4, 0.2);
}

} // namespace
} // namespace tertium::motion_formula_tests
