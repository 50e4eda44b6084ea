#pragma once

#include "simulation/case.h"
#include "simulation/terminal/progress_meter.h"

namespace tertium {

/// What a run prints. Every rank makes the calls; one prints.
class Terminal {
public:
  Terminal(const Setup &setup, MPI_Comm communicator);

  void line(const std::string &text);
  void print(const Message &message);

  /// Prints a @p message, and keeps it for the next call of file_messages().
  void say(const Message &message);
  void file_messages(RunState &state);

  /// Has the solver print its notices, and its iterations if they are wanted.
  void connect(Progress &progress);

  void step(const RunState &state, const Case &input, bool is_reported);
  void summary(const RunState &state, const Progress &progress, const std::string &method);

  /// The first of these starts the meter.
  void before_iteration(const RunState &state, const Case &input, const Progress &progress);
  void after_substep(const RunState &state, const Case &input);
  void hide_progress();

  double seconds() const { return clock.wall_time(); }

private:
  MPI_Comm communicator;
  bool prints;
  bool verbose;
  dealii::Timer clock;
  std::optional<ProgressMeter> meter;
  std::vector<Message> unfiled;
};

} // namespace tertium
