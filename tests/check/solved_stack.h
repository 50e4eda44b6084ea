#pragma once

#include "simulation/driver.h"
#include "simulation/run_state.h"

namespace tertium::check_tests {

/// Three unit blocks, one on the other, that are pressed together and conduct heat downwards.
struct SolvedStack {
  explicit SolvedStack(const std::vector<std::string> &assignments = {}) {
    Setup setup;
    setup.parameter_file = TERTIUM_SOURCE_DIR "/tests/cases/three_blocks.prm";
    setup.assignments = assignments;
    problem = std::make_unique<Problem>(
        given.emplace(read_parameters(setup), GivenMesh{}, MPI_COMM_WORLD));
    for (Vector &x : state.history.states) {
      x.reinit(problem->space.partition);
      x = problem->system.initial_state();
    }
    state.tuning.present = state.tuning.next = problem->system.tuning();
    driver.emplace(*problem, state, progress);
  }

  void solve() {
    while (state.history.time < 1)
      driver->advance(1);
  }

  const Vector &solution() const { return state.history.states[0]; }

  /// @p x with a @p change of one component in the middle block.
  Vector with_middle_changed(Vector x, unsigned int component,
                             const std::function<double(const Point3 &)> &change) const {
    const Space &space = problem->space;
    for (std::size_t index = 0; index < space.nodes.size(); ++index)
      if (const Node &node = space.nodes[index];
          space.owns(node) && problem->solids.of_node[index] == middle)
        x.local_element(space.dof(node, component)) += change(node.position);
    return x;
  }

  StateReport report() const {
    Assessment assessment = driver->assessment();
    return problem->reporter.report(solution(), 1, assessment);
  }

  static constexpr unsigned int middle = 1; // among the bodies

  std::optional<MeshedCase> given;
  std::unique_ptr<Problem> problem;
  RunState state;
  Progress progress;
  std::optional<Driver> driver;
};

} // namespace tertium::check_tests
