#pragma once

#include <tertium/base/plugin.h>

#include "solver/linear/block_inverse.h"
#include "solver/nonlinear/nonlinear_system.h"
#include "solver/progress.h"

namespace tertium {

enum class LinearMethod { automatic, direct, multigrid, monolithic };

struct LinearSolverSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;
  LinearMethod method() const;

  std::string name = "automatic";
};

/// GMRES on the coupled tangent, preconditioned by a block triangle: u and p
/// first, then the temperature. Prescribed entries of all vectors are zero.
class LinearSolver {
public:
  enum class Outcome { solved, indefinite, failed };

  /// @p max_bytes bounds the factors of the direct method on this rank's machine.
  LinearSolver(const NonlinearSystem &system, LinearMethod method, double max_bytes,
               Progress &progress);

  /// Leaves at most @p tolerance of the right-hand side, and gives up if the energy's block proves
  /// indefinite. Old factors are tried first unless @p tangent_jumped.
  Outcome solve(const Vector &right_side, double tolerance, bool tangent_jumped, Vector &solution);

  /// Solves with the tangent of a converged state, definite or not, and counts no iterations. False
  /// if that fails.
  bool solve_at_solution(const Vector &right_side, double tolerance, Vector &solution);

  /// Applies the preconditioner of the last solve: a cheap estimate of the solution.
  void estimate(const Vector &right_side, Vector &solution);

  /// Has the next solve use new factors, in double precision. It finds out by itself that it needs
  /// those, unless what it misses is lost in the roundoff of the residual. Collective.
  void start_afresh();

  /// Whether each further digit of a solution costs as much as the first.
  bool is_iterative() const { return method == LinearMethod::multigrid; }

  /// The method in use, as in parameter files.
  std::string method_name() const;

private:
  void build(LinearMethod new_method);
  Outcome solve_by_present_method(const Vector &right_side, double tolerance, bool tangent_jumped,
                                  Vector &solution);
  bool renew(bool completely);
  void choose_weights(const Vector &right_side);

  /// The tangent times the last estimate(), which has done most of the work for the rows of θ.
  void multiply_estimate(const Vector &estimate, Vector &product) const;

  /// Improves @p solution. Returns the share of the right-hand side that is left.
  double iterate(const Vector &right_side, double tolerance, unsigned int max_iterations,
                 Vector &solution);

  const NonlinearSystem &system;
  const SystemLayout &layout;
  Progress &progress;
  const bool is_automatic;
  const double max_bytes;
  LinearMethod method;
  bool direct_fits = true;
  bool has_diffusive;

  std::unique_ptr<BlockInverse> first, second;
  bool has_factors = false;
  std::size_t known_couplings = 0;  // their revision in those
  double iterations_per_decade = 0; // right after the last complete update
  double wasted_iterations = 0;     // since then, beyond that rate
  unsigned int last_iterations = 0;
  Vector weights, defect;
  Vector heat_by_motion; // the rows of θ times the owned u of the last estimate

  // For each row of θ: where its entries of the owned θ begin, and those of the ghosts.
  std::vector<std::pair<int, int>> heat_entries;
};

} // namespace tertium
