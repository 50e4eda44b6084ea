#pragma once

#include "model/loads/placed_load.h"

namespace tertium {

/// The times between which a load hides nothing, as its interval bounds show. All lists rise.
struct LoadSurvey {
  /// The share of a time within which roundoff may move a jump.
  static constexpr double blur = 1e-13;

  /// A moment at which the load is not smooth, however closely it is looked at.
  struct Break {
    double before, after;
    double jump; ///< A bound on its size; 0 at a kink.
  };

  explicit LoadSurvey(const PlacedLoad &load);

  /// Without the passages, and the breaks that differ from place to place.
  static LoadSurvey of_time_alone(const PlacedLoad &load);

  /// From 0 to the end time. Between two of them, all that depends on t alone is smooth and slow.
  std::vector<double> times;
  std::vector<Break> breaks;

  /// Between two of them, no feature crosses more than half a cell, nor comes and goes unseen.
  std::vector<double> passages;

  bool is_complete = true; ///< False if it has more features than can be counted.

private:
  LoadSurvey() = default;
};

} // namespace tertium
