#pragma once

#include "discretization/assembly/assembler.h"
#include "discretization/assembly/capacity_lumping.h"
#include "discretization/assembly/loads.h"
#include "discretization/assembly/plugin_terms.h"
#include "discretization/barrier.h"
#include "discretization/between/slacks.h"
#include "discretization/interface/friction.h"
#include "discretization/interface/gap_radiation.h"

namespace tertium {

class PointLocator;

/// The discrete thermo-mechanical problem, as the solver sees it.
class ContactSystem : public NonlinearSystem {
public:
  /// Throws InputError if the conditions do not make a well-posed problem.
  explicit ContactSystem(Space &space);
  ~ContactSystem() override;

  const SystemLayout &layout() const override { return arrangement; }
  const Tangent &tangent() const override { return tangent_matrix().matrix(); }
  const Residual &residual() const override { return last_residual; }
  const Vector &initial_state() const override { return initial; }
  void set_instant(const Instant &instant) override;
  void add_coupling(const Vector &y, Vector &product) const override;
  LineWork work_along(const Vector &step) override;
  void commit() override;
  double history_error() override;
  double expected_warming() const override { return friction.typical_warming(); }
  Overshoot find_overshoot(const Vector &x,
                           const std::optional<std::array<double, 2>> &bounds) const override {
    return lumping.find_overshoot(x, instant.start != nullptr ? *instant.start : initial, load,
                                  bounds);
  }
  void prescribe(Vector &y) const override;
  double easy_stage() const override { return barrier.easy_stage(); }
  bool admits(const Vector &x) override;
  bool linearize(const Vector &x, const Relaxation &relaxation) override;
  double safe_length(const Vector &x, const Vector &step) override;
  std::vector<bool> focus(const Vector &x, const Vector &step) override;
  void end_focus() override { barrier.focus_on({}); }
  bool has_slacks() const override;
  double slack_length(const Vector &x, const Vector &step) override;
  Slacks plan_slacks(const Vector &x, const Vector &step, double stage) override;
  double energy(const Vector &x, const Vector &trial) override;
  double energy_of_solids(const Vector &x, const Vector &trial) override;
  double energy_noise() const override { return noise; }
  double take_step(const Vector &x, const Vector &step, double length) override;
  std::array<double, n_fields> roundoff_scales(const Vector &x) const override;
  bool blames_barrier(const Vector &x, const Vector &step) override;
  std::string describe_weakest_point() const override;

  /// The least J of the last linearized state.
  double min_jacobian() const;

  /// What each boundary and then each extension applies to the model at @p x, where the reduced
  /// residual is @p imbalance.
  std::vector<Resultant> resultants(const Vector &x, const Vector &imbalance) const;

  /// Changes the media from the next linearization on.
  void retune(const Tuning &tuning);
  const Tuning &tuning() const { return present_tuning; }

  MediumModuli moduli(unsigned int medium) const {
    return space.model.domains[medium].tuned_moduli(present_tuning[medium]);
  }
  double stage_of(double stiffness, unsigned int medium) const {
    return barrier.stage_of(stiffness, medium);
  }
  double barrier_exponent(unsigned int medium) const { return barrier.exponent(medium); }

  /// Removes what steers Newton's method from the tangent at @p x, the last linearized state.
  void make_tangent_exact(const Vector &x);

  /// A medium's internal forces and heat flows without its friction, if it had @p moduli.
  Vector medium_forces(const double *state, unsigned int medium, const MediumModuli &moduli);

  /// The mean F that periodic faces have at the present instant.
  Matrix3 mean_deformation() const;

  /// Made on first use. It does not communicate.
  const PointLocator &locator() const;

  const Space &space;
  const Conditions conditions;
  QuadraturePoints points;
  HistoryStore history;

private:
  Barrier barrier;
  SlackPlanner slack_planner{space, points, barrier.steering()};

public:
  Assembler assembler;
  Loads loads;
  Friction friction;
  const GapRadiation radiation;

  /// What the extensions and the hoops of an axisymmetric model add to the supports.
  std::vector<Spring> springs;

private:
  /// Made on first use, so that checking a case needs little memory.
  TangentMatrix &tangent_matrix() const;

  void begin_friction();

  /// Adds the forces that are not part of any energy to those of the loads.
  void add_loads_without_energy(const WithGhosts &state, Vector &forces);

  PluginTerms terms;
  const CapacityLumping lumping{space, conditions};
  mutable std::unique_ptr<const PointLocator> point_locator;
  Tuning present_tuning;
  SystemLayout arrangement;
  mutable std::unique_ptr<TangentMatrix> matrix;
  Instant instant;
  Vector initial, load, trial_load;
  Residual last_residual;
  WeakestPoint weakest;
  double noise = 0;
};

} // namespace tertium
