#pragma once

namespace tertium {

/// How one substep forms the velocity from the displacement, and the acceleration from that:
///
///     ẏ = (y − origin) / tau,   origin = yₙ + by_rate ẏₙ + by_change (yₙ − yₙ₋₁)
///
/// A time step of the TR-BDF2 method is a trapezoidal substep, and a closing one by the backward
/// difference formula. Where the forces may have jumped, two backward Euler substeps come first.
struct MotionFormula {
  enum Stage { opening, trapezoidal, closing };

  /// That of the substep which follows this many smooth ones.
  static Stage stage_after(unsigned int n_substeps);

  /// Of its time step.
  static double share_of(Stage stage);

  MotionFormula() = default;

  /// The formula of a @p stage is blended with backward Euler's, which gains no energy in contact.
  MotionFormula(Stage stage, double step, double last_step, double euler_share = 0);

  template <typename Value>
  Value origin(const Value &value, const Value &rate, const Value &change) const {
    return value + by_rate * rate + by_change * change;
  }

  Stage stage = opening;
  double euler_share = 1;
  double tau = 0, by_rate = 0, by_change = 0;
  double ratio = 0; ///< Of the substep to the one before; 0 if that says nothing of this one.
};

} // namespace tertium
