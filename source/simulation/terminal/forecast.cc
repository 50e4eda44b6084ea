#include "simulation/terminal/forecast.h"

#include "base/text.h"

#include <algorithm>
#include <cmath>

namespace tertium {

void Forecast::reach(const Mark &mark) {
  if (mark.states > marks.back().states)
    marks.push_back(mark);
}

bool Forecast::is_guess() const {
  constexpr double fair_part = 0.2;
  return marks.back().states - marks.front().states < fair_part;
}

double Forecast::seconds_left(double now, unsigned int iterations) const {
  const Mark &first = marks.front(), &last = marks.back();
  const double states_left = n_states - last.states;
  if (is_guess()) {
    // The Newton iterations that are usual for the first state, and for each further one.
    constexpr double for_first = 16, for_further = 6;
    const double done = std::max(1U, iterations - first.iterations);
    return (now - first.seconds) / done *
           (std::max(for_first - done, done / 2) + for_further * std::max(states_left - 1, 0.0));
  }

  // The pace is that of the later half of the run, since the first contact is dearer than the rest.
  const double middle = (first.seconds + last.seconds) / 2;
  const Mark &from =
      *std::prev(std::partition_point(marks.begin() + 1, marks.end() - 1,
                                      [&](const Mark &mark) { return mark.seconds <= middle; }));
  const double stride = std::min(last.states - marks.end()[-2].states, states_left);
  const double pace = std::max((last.seconds - from.seconds) / (last.states - from.states),
                               (now - from.seconds) / (last.states + stride - from.states));

  // A substep that is overdue counts as nearly done.
  constexpr double nearly = 0.9;
  return pace * states_left - std::min(now - last.seconds, nearly * pace * stride);
}

std::string duration_text(double seconds) {
  if (seconds < 100)
    return formatted("%.0f s", seconds);
  const double minutes = std::round(seconds / 60);
  return minutes < 100
             ? formatted("%.0f min", minutes)
             : formatted("%.0f h %.0f min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

} // namespace tertium
