#pragma once

#include <deal.II/base/timer.h>

#include <functional>
#include <iostream>
#include <string>

namespace tertium {

/// Where the solver reports, and what it has spent.
struct Progress {
  /// Adds its own lifetime to a section of #timings.
  struct Timer : dealii::TimerOutput::Scope {
    Timer(Progress &progress, const std::string &name) : Scope(progress.timings, name) {}
  };

  std::function<void(const std::string &)> notice = [](const std::string &) {};
  std::function<void(const std::string &)> detail = [](const std::string &) {};

  /// Called on all ranks before each Newton iteration. It may throw to end the run.
  std::function<void()> poll = [] {};

  // It has no communicator, or an error on one rank would hang in a Timer's destructor.
  dealii::TimerOutput timings{std::cout, dealii::TimerOutput::never,
                              dealii::TimerOutput::wall_times};
  unsigned int newton_iterations = 0;
  unsigned int krylov_iterations = 0;
};

} // namespace tertium
