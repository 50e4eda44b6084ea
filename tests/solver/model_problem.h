#pragma once

#include "base/no_index.h"
#include "solver/nonlinear/newton.h"

namespace tertium::solver_tests {

using Values = std::vector<double>;

/// A few equations for displacements on one rank. The tangent comes from differences.
class ModelProblem : public NonlinearSystem {
public:
  explicit ModelProblem(const Values &start) {
    const unsigned int n = start.size();
    arrangement.partition = std::make_shared<dealii::Utilities::MPI::Partitioner>(
        dealii::complete_index_set(n), dealii::IndexSet(n), MPI_COMM_SELF);
    arrangement.fields = {{{0, n}, {n, n}, {n, n}}};
    arrangement.prescribed.resize(n);
    std::vector<int> starts{0};
    std::vector<int> columns;
    for (unsigned int entry = 0; entry < n * n; ++entry)
      columns.push_back(static_cast<int>(entry % n));
    for (unsigned int row = 1; row <= n; ++row)
      starts.push_back(static_cast<int>(row * n));
    matrix.emplace(SparseMatrix(arrangement.partition, starts, columns));
    initial.reinit(arrangement.partition);
    std::copy(start.begin(), start.end(), initial.begin());
    last = {initial, initial};
  }

  // The problem. `forces` and `potential` may read `stage`.
  std::function<Values(const Values &)> forces;
  std::function<double(const Values &)> potential;
  std::function<void(Vector &)> supports = [](Vector &) {};
  unsigned int barrier = no_index; ///< An unknown that must stay positive.
  double top_stage = 0;

  SystemLayout arrangement;
  double stage = 0;
  std::vector<Values> iterates;
  Progress progress;

  const SystemLayout &layout() const override { return arrangement; }
  const Tangent &tangent() const override { return *matrix; }
  const Residual &residual() const override { return last; }
  const Vector &initial_state() const { return initial; }
  void prescribe(Vector &y) const override { supports(y); }
  double easy_stage() const override { return top_stage; }
  double energy_noise() const override { return 1e-15; }
  std::array<double, n_fields> roundoff_scales(const Vector &x) const override {
    return {1 + x.linfty_norm(), 1, x.linfty_norm()};
  }

  bool linearize(const Vector &x, const Relaxation &relaxation) override {
    stage = relaxation.stage;
    iterates.emplace_back(x.begin(), x.end());
    const Values here = reduced_forces(x);
    for (unsigned int j = 0; j < here.size(); ++j) {
      Vector move(arrangement.partition);
      const double size = 1e-6 * std::abs(x[j]) + (j == barrier ? 0 : 1e-6);
      move[j] = size;
      Vector ahead = x;
      Vector behind = x;
      const Values above = reduced_forces(ahead += arrangement.ties.expanded(move));
      const Values below = reduced_forces(behind -= arrangement.ties.expanded(move));
      for (unsigned int i = 0; i < here.size(); ++i)
        matrix->stored.values[matrix->stored.position(i, j)] =
            (above[i] - below[i]) / (2 * size) + (i == j ? relaxation.shift : 0);
      last.value[j] = here[j];
      last.magnitude[j] = 1 + std::abs(here[j]);
    }
    matrix->finish(arrangement.fields[displacement_field]);
    return (barrier == no_index || x[barrier] > 0) && std::isfinite(last.value.l1_norm());
  }

  double safe_length(const Vector &x, const Vector &step) override {
    return barrier == no_index || step[barrier] >= 0
               ? 1
               : std::min(1.0, -0.7 * x[barrier] / step[barrier]);
  }

  double take_step(const Vector &x, const Vector &step, double length) override {
    return barrier == no_index ? 0 : std::abs(std::log1p(length * step[barrier] / x[barrier]));
  }

  /// With no potential, it is the work by the trapezoidal rule.
  double energy(const Vector &x, const Vector &step, double length) override {
    Vector trial = x;
    trial.add(length, step);
    const Values to(trial.begin(), trial.end());
    if (potential)
      return potential(to);
    const Values before = forces({x.begin(), x.end()});
    const Values after = forces(to);
    double work = 0;
    for (unsigned int i = 0; i < arrangement.energetic().end; ++i)
      work += (before[i] + after[i]) / 2 * (trial[i] - x[i]);
    return work;
  }

private:
  Values reduced_forces(const Vector &x) const {
    const Values values = forces({x.begin(), x.end()});
    Vector all(arrangement.partition);
    std::copy(values.begin(), values.end(), all.begin());
    arrangement.ties.condense(all);
    return {all.begin(), all.end()};
  }

  std::optional<Tangent> matrix;
  Vector initial;
  Residual last;
};

} // namespace tertium::solver_tests
