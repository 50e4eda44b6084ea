#include "base/parallel/delayed_signals.h"

#include <csignal>

namespace tertium {
namespace {

volatile std::sig_atomic_t waiting_signal = 0;

} // namespace

DelayedSignals::DelayedSignals() {
  for (const int number : {SIGTERM, SIGINT, SIGHUP, SIGUSR1}) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != SIG_DFL)
      continue;
    delayed.push_back(number);
    action.sa_handler = [](int arrived) { waiting_signal = arrived; };
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

DelayedSignals::~DelayedSignals() {
  for (const int number : delayed) {
    std::signal(number, SIG_DFL);
    if (waiting_signal == number)
      std::raise(number);
  }
}

bool DelayedSignals::has_arrived() {
  return waiting_signal != 0;
}

} // namespace tertium
