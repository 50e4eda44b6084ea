#pragma once

#include "discretization/barrier.h"
#include "discretization/loads.h"

namespace tertium {

/// The discrete thermo-mechanical problem, as the solver sees it.
class ContactSystem : public NonlinearSystem {
public:
  /// Throws InputError if the conditions do not make a well-posed problem.
  explicit ContactSystem(const Space &space);

  const SystemLayout &layout() const override { return arrangement; }
  const SparseMatrix &tangent() const override { return tangent_matrix().matrix(); }
  const Residual &residual() const override { return last_residual; }
  const Vector &initial_state() const override { return initial; }
  void set_instant(const Instant &instant) override;
  void prescribe(Vector &x) const override;
  double easy_stage() const override { return barrier.easy_stage(); }
  bool linearize(const Vector &x, const Relaxation &relaxation) override;
  double safe_length(const Vector &x, const Vector &step) override;
  double energy(const Vector &x, const Vector &trial) override;
  double energy_noise() const override { return noise; }
  double take_step(const Vector &x, const Vector &step, double length) override;
  std::array<double, 3> roundoff_scales(const Vector &x) const override;
  std::string describe_reinforcement(unsigned int level) const override;
  std::string describe_weakest_point() const override;

  /// The least J of the last linearized state.
  double min_jacobian() const;

  /// What each boundary applies to the model in the last linearized state, which is @p x.
  std::vector<Resultant> boundary_resultants(const Vector &x) const;

  const Space &space;
  const Conditions conditions;
  Assembler assembler;
  Loads loads;

private:
  /// Made on first use, so that checking a case needs little memory.
  TangentMatrix &tangent_matrix() const;

  Barrier barrier;
  SystemLayout arrangement;
  mutable std::unique_ptr<TangentMatrix> matrix;
  Instant instant;
  Vector initial, load, trial_load;
  Residual last_residual;
  WeakestPoint weakest;
  double noise = 0;
};

} // namespace tertium
