#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <string>

namespace tertium {

/// Where the solver reports, and what it has spent.
struct Progress {
  struct Account {
    double seconds = 0;
    unsigned int calls = 0;
  };

  /// Adds its own lifetime to an account.
  class Timer {
  public:
    Timer(Progress &progress, const std::string &name) : account(progress.accounts[name]) {}
    ~Timer() {
      account.seconds += std::chrono::duration<double>(Clock::now() - start).count();
      ++account.calls;
    }
    Timer(const Timer &) = delete;
    Timer &operator=(const Timer &) = delete;

  private:
    using Clock = std::chrono::steady_clock;
    Account &account;
    Clock::time_point start = Clock::now();
  };

  std::function<void(const std::string &)> notice = [](const std::string &) {};
  std::function<void(const std::string &)> detail = [](const std::string &) {};

  /// Called on all ranks before each Newton iteration. It may throw to end the run.
  std::function<void()> poll = [] {};

  std::map<std::string, Account> accounts;
  unsigned int newton_iterations = 0;
  unsigned int krylov_iterations = 0;
};

} // namespace tertium
