#pragma once

#include "check/state_check.h"
#include "simulation/case.h"

namespace tertium {

/// What a run prints. Every rank makes the calls; one prints.
class Terminal {
public:
  Terminal(const Setup &setup, MPI_Comm communicator);

  void line(const std::string &text) const;

  /// Has the solver print its notices, and its iterations if they are wanted.
  void connect(Progress &progress) const;

  void describe(const ContactSystem &system) const;
  void step(const RunState &state, const Case &input, bool is_reported) const;

  /// Warns if a medium shows in the state just reported, which @p assessment belongs to.
  void warn_of_media(const RunState &state, const Model &model, const Assessment &assessment) const;
  void sum_up_media(const RunState &state, const ContactSystem &system) const;

  /// Gives the warnings that are new, and keeps the greatest imbalances for sum_up_balance().
  void take_note_of(const Findings &findings);
  void sum_up_balance(const RunState &state, const Model &model) const;

  void summary(const RunState &state, const Progress &progress, const std::string &method) const;

  double seconds() const { return clock.wall_time(); }

private:
  MPI_Comm communicator;
  bool prints;
  bool verbose;
  dealii::Timer clock;
  Findings worst; // of all states so far
};

} // namespace tertium
