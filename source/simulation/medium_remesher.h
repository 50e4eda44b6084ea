#pragma once

#include "mesh/between/misfit.h"
#include "simulation/problem.h"

namespace tertium {

/// Meshes the `Between` media anew until their cells join what lies opposite in the solution, to
/// within the `Contact tolerance`.
class MediumRemesher : public Remesher {
public:
  /// @p problem is replaced by each meshing, and @p announce is then called. It must be ready to
  /// solve, with the moduli of the last solution.
  MediumRemesher(std::unique_ptr<Problem> &problem, RunState &state, Progress &progress,
                 std::function<void()> announce);

  SolverParts parts() const override;
  Fit fit_guess(Vector &guess, bool is_reported) override;
  Fit fit_solution(Vector &solution, bool is_settled) override;
  void commit() override;
  void undo() override;

private:
  /// A solution, as the mesher sees it.
  struct Solved {
    SolvedGaps gaps;
    Positions positions;
    MisfitScales scales;
    Tuning tuning;
  };

  /// A meshing for some positions, held against a solution.
  struct Proposal {
    std::shared_ptr<GapMesh> mesh;
    Misfit misfit;
  };

  Solved look_at(const Vector &x, const Positions &positions) const;
  Positions positions_in(const Vector &x) const;

  /// Too far, if parts would pass through each other on the way from the anchor.
  Fit check_passage(const Positions &positions) const;

  /// Meshes for the state at this @p share of the way from the anchor to @p x, and moves x there.
  Fit renew_part_way(double share, const Solved &solved, Vector &x);

  Proposal propose(const Solved &solved, const Positions &positions) const;

  /// Goes over to the proposal, which was meshed for @p x.
  Fit renew(const Proposal &proposal, const Solved &solved, Vector &x);

  /// Sets the gaps in @p x that Newton's method starts from, and returns their stage.
  double open_gaps(const Solved &solved, const Misfit &misfit, Vector &x) const;

  void replace(std::unique_ptr<Problem> next);

  std::unique_ptr<Problem> &problem;
  RunState &state;
  Progress &progress;
  const std::function<void()> announce;

  Solved last;                                      // the last solution
  double travel = 0;                                // of the skin, in the substep that led to it
  std::optional<std::array<Vector, 3>> last_states; // kept while the mesh is another one

  // These belong to the attempt under way.
  double tolerance = 0;
  std::vector<double> errors; // of the solutions that were meshed anew
  Vector anchor;              // the state that it has last meshed for, or else the last solution
  unsigned int advances = 0;  // towards solutions that went too far

  // These belong to the substep under way.
  unsigned int most_advances = 0, cut_guesses = 0;

  // Passed on from each problem to the next.
  LinearSolver::Choice solver_choice{};
  MediumControl::Underway underway;
};

} // namespace tertium
