#include "simulation/terminal/terminal.h"

#include "base/text.h"

#include <sys/resource.h>

#include <iostream>

namespace tertium {

Terminal::Terminal(const Setup &setup, MPI_Comm communicator)
    : communicator(communicator),
      prints(!setup.quiet && dealii::Utilities::MPI::this_mpi_process(communicator) == 0),
      verbose(setup.verbose) {}

void Terminal::line(const std::string &text) {
  hide_progress();
  if (prints)
    std::cout << text << std::endl;
}

void Terminal::print(const Message &message) {
  line((message.kind == Message::warning  ? "Warning: "
        : message.kind == Message::notice ? "Notice: "
                                          : "") +
       message.text);
}

void Terminal::say(const Message &message) {
  print(message);
  unfiled.push_back(message);
}

void Terminal::file_messages(RunState &state) {
  for (const Message &message : std::exchange(unfiled, {}))
    state.side_tables.add_message(state.history.time, message);
}

void Terminal::connect(Progress &progress) {
  progress.notice = [this](const std::string &text) { say({Message::notice, text}); };
  if (verbose)
    progress.detail = [this](const std::string &text) { line("  " + text); };
}

void Terminal::step(const RunState &state, const Case &input, bool is_reported) {
  const SolutionHistory &history = state.history;
  const std::string name =
      is_reported ? formatted("Step %u", state.table.rows.size()) : "  substep";
  line(formatted("%-10s t = %-11.6g %3.0f%%  %5u iterations  %7.1f s", name, history.time,
                 100 * input.load_steps.states_until(history.time) /
                     input.load_steps.states_until(input.load_steps.end_time()),
                 state.newton_iterations, seconds()));
}

void Terminal::before_iteration(const RunState &state, const Case &input,
                                const Progress &progress) {
  const ProgressMeter::Moment now{input.load_steps, state.history.time, seconds(),
                                  progress.newton_iterations};
  if (meter)
    meter->before_iteration(now);
  else if (prints)
    meter.emplace(input.progress, now);
}

void Terminal::after_substep(const RunState &state, const Case &input) {
  if (meter)
    meter->after_substep(
        {input.load_steps, state.history.time, seconds(), state.newton_iterations});
}

void Terminal::hide_progress() {
  if (meter)
    meter->clear();
}

void Terminal::summary(const RunState &state, const Progress &progress, const std::string &method) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  namespace mpi = dealii::Utilities::MPI;
  const double megabytes = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  line(formatted("\n%u substeps, %u cutbacks, %u Newton iterations, %u Krylov iterations (%s)",
                 state.history.substeps, state.history.cutbacks, state.newton_iterations,
                 state.krylov_iterations, method));
  line(formatted("\n%-24s %8s %10s", "Timing", "calls", "seconds"));
  const auto calls = progress.timings.get_summary_data(dealii::TimerOutput::n_calls);
  for (const auto &[name, spent] :
       progress.timings.get_summary_data(dealii::TimerOutput::total_wall_time))
    line(formatted("%-24s %8.0f %10.3f", name, calls.at(name), spent));
  line(formatted("%-24s %8s %10.3f", "Total", "", seconds()));
  line(formatted("Peak memory over all ranks: %.0f MB", mpi::sum(megabytes, communicator)));
  if (mpi::n_mpi_processes(communicator) == 1)
    return;
  line(formatted("Peak memory of one rank: %.0f MB", mpi::max(megabytes, communicator)));
  line(formatted("Peak memory of one rank but the first: %.0f MB",
                 mpi::max(mpi::this_mpi_process(communicator) > 0 ? megabytes : 0, communicator)));
}

} // namespace tertium
