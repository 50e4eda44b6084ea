#include "simulation/terminal/progress_meter.h"

#include "base/text.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>

namespace tertium {
namespace {

constexpr double seconds_between_rewrites = 0.2;

/// mpirun gives its ranks a terminal as their output even when it writes to a file, but not as
/// their error stream.
bool writes_to_terminal() {
  const char *kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0 && kind != nullptr &&
         std::string_view(kind) != "dumb";
}

/// A line that wraps could not be rewritten.
std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

} // namespace

void ProgressSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Progress interval", interval,
                    "The seconds between two lines in a log that say how far the run is.",
                    dealii::Patterns::Double(0));
}

ProgressMeter::ProgressMeter(const ProgressSettings &settings, const Moment &start)
    : is_on_terminal(writes_to_terminal()),
      interval(is_on_terminal ? std::min(settings.interval, seconds_between_rewrites)
                              : settings.interval),
      forecast(mark_of(start), start.load_steps.states_until(start.load_steps.end_time())),
      last_shown(start.seconds) {}

Forecast::Mark ProgressMeter::mark_of(const Moment &moment) {
  return {moment.seconds, moment.load_steps.states_until(moment.time), moment.iterations};
}

std::string ProgressMeter::text_of(const Moment &moment) const {
  const LoadSteps &load_steps = moment.load_steps;
  const std::string left = duration_text(forecast.seconds_left(moment.seconds, moment.iterations));
  return formatted(
      "Progress: %.0f%% in %s, %s %s left; t = %.4g, iteration %u%s", 100 * forecast.share_done(),
      duration_text(moment.seconds), forecast.is_guess() ? "perhaps" : "about", left, moment.time,
      moment.iterations + 1,
      load_steps.are_given() ? ", load step " + load_steps.all[load_steps.present].name : "");
}

void ProgressMeter::before_iteration(const Moment &moment) {
  if (moment.seconds - last_shown < interval)
    return;
  last_shown = moment.seconds;
  if (!is_on_terminal) {
    std::cout << text_of(moment) << std::endl;
    return;
  }
  std::cout << "\033[K" << text_of(moment).substr(0, terminal_width() - 1) << '\r' << std::flush;
  is_showing = true;
}

void ProgressMeter::clear() {
  if (std::exchange(is_showing, false))
    std::cout << "\033[K" << std::flush;
}

} // namespace tertium
