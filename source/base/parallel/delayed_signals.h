#pragma once

#include <vector>

namespace tertium {

/// While it lives, a signal that would end the process at once only takes note. It is raised again
/// when this goes, after what was made later has been cleaned up. A program's own handlers stay.
class DelayedSignals {
public:
  DelayedSignals();
  ~DelayedSignals();
  DelayedSignals(const DelayedSignals &) = delete;
  DelayedSignals &operator=(const DelayedSignals &) = delete;

  /// Whether one is waiting, so that all work should be given up.
  static bool has_arrived();

private:
  std::vector<int> delayed;
};

} // namespace tertium
