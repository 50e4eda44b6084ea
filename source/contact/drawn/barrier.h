#pragma once

#include "contact/medium/medium.h"
#include "terms/bulk/jacobian_path.h"

namespace tertium {

/// The decades between the media's γ and one at which contact is easy.
double easy_stage_of(const Model &model, const Tuning &tuning);

/// Treats one medium as the barrier of an interior-point method: raises its moduli in stages, and
/// weights the tangent at each of its points as a primal-dual method does.
class Barrier {
public:
  Barrier(const Model &model, Medium &medium);

  /// Makes the moduli of @p tuning those of stage 0. @p easy_stage is that of all media.
  void plan_stages(const MediumTuning &tuning, double easy_stage);

  /// The stage that has this γ.
  double stage_of(double stiffness) const;

  /// Sets the medium's present moduli.
  void relax(const Relaxation &relaxation);

  /// Goes back to the exact tangent, for a new solve or for other points.
  void reset(std::size_t n_points);

  /// Whether the tangent is further from the exact one than the error estimate can bear.
  bool is_weighted() const;
  void drop_weights();

  /// Adds the moduli, and the weight and damping of a point.
  void steer(std::size_t point, PointConditions &conditions) const;

  /// The least share of its J that a point must keep in the next step.
  double kept_share(std::size_t point) const {
    return kept_jacobian * std::min(1.0, points[point].jacobian);
  }

  /// Adapts a point to a step along its @p path. Returns the change of ln J that was not foreseen.
  double follow(std::size_t point, const JacobianPath &path, double length);

  /// Gives a point the exact tangent instead.
  void forget(std::size_t point) { points[point] = {}; }

  std::vector<double> dampings() const;
  void set_dampings(const std::vector<double> &dampings);

private:
  /// What a point is heading for. Its force and J are over the present ones.
  struct Outlook {
    double force = 1, jacobian = 1;
    double barrier_share = 0; ///< How much of its force comes from the barrier.
    double tangent_weight = 1;
    double damping = 0; ///< Its own addition to the shift.
  };

  MediumModuli moduli_at(double stage) const;

  /// Sets the weight with which the linear model reaches @p force at the J that carries it.
  void expect_force(Outlook &point, double force) const;

  Medium &medium;
  const double softest_modulus;
  std::vector<Outlook> points;
  bool has_buckled = false; // in this solve

  MediumModuli own; // at stage 0
  double top_stage = 0;

  /// The last stages, in which γ alone comes down. The medium takes its shape before them, since
  /// very flat cells allow only short steps.
  double lead = 0;
};

} // namespace tertium
