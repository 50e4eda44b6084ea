#include "simulation/stop_signals.h"

#include <csignal>
#include <initializer_list>

namespace tertium {
namespace {

volatile std::sig_atomic_t stop_requested = 0;

} // namespace

void catch_stop_signals() {
  for (const int number : {SIGTERM, SIGINT, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = [](int) { stop_requested = 1; };
    action.sa_flags = number == SIGINT ? SA_RESTART | static_cast<int>(SA_RESETHAND) : SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

bool stop_was_requested() {
  return stop_requested != 0;
}

} // namespace tertium
