#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace tertium {

/// A copy of this process that answers its questions. Neither it nor what it starts outlives this
/// object or this process, and nothing of it reaches the terminal or the parent's signal handlers.
class ChildProcess {
public:
  using Bytes = std::vector<char>;

  /// The copy calls @p answer for each question. Throws RunError if it cannot be started.
  explicit ChildProcess(const std::function<Bytes(const Bytes &question)> &answer);
  ~ChildProcess() { end(); }
  ChildProcess(const ChildProcess &) = delete;
  ChildProcess &operator=(const ChildProcess &) = delete;

  /// Passes on the child's InputError or RunError. Any other error ends the child, and then there
  /// is no answer. A signal that ends this process meanwhile ends the child first.
  std::optional<Bytes> ask(const Bytes &question = {});

  /// Ends the child with SIGTERM, unless it has ended, and returns its status from waitpid().
  int end();

private:
  pid_t child = 0;
  int socket = -1;
  int status = 0;
};

/// How a child came to end with this @p status, such as "crashed (Bus error)".
std::string describe_end(int status);

} // namespace tertium
