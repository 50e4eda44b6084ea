#pragma once

#include <string>
#include <vector>

namespace tertium {

/// How long a run may still take, from how fast it has gone. Times are seconds on the wall clock.
class Forecast {
public:
  /// Where a run is.
  struct Mark {
    double seconds = 0;
    double states = 0; ///< Reported ones, with the share of the next that is done.
    unsigned int iterations = 0;
  };

  /// For a run of @p n_states that begins to solve at the mark @p start.
  Forecast(const Mark &start, double n_states) : marks{start}, n_states(n_states) {}

  /// Call it after each substep.
  void reach(const Mark &mark);

  /// Until a fair part of a state is done, only the time of an iteration is known. The first
  /// substeps may be a million times shorter than the later ones.
  bool is_guess() const;

  double seconds_left(double now, unsigned int iterations) const;
  double share_done() const { return marks.back().states / n_states; }

private:
  std::vector<Mark> marks;
  double n_states;
};

/// "40 s", "3 min" or "2 h 10 min".
std::string duration_text(double seconds);

} // namespace tertium
