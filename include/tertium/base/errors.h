#pragma once

#include <stdexcept>
#include <string>

namespace tertium {

/// Where a piece of input was written. Line 0 stands for the file as a whole.
struct SourceLocation {
  std::string file;      ///< A file name, or a command-line argument.
  unsigned int line = 0; ///< Counted from 1.

  /// "file:line", or "file" alone for line 0.
  std::string text() const { return line == 0 ? file : file + ':' + std::to_string(line); }
};

/// Bad input. The program prints the message once and exits with status 2.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;

  /// Puts "file:line: " in front of @p cause.
  InputError(const SourceLocation &where, const std::string &cause)
      : std::runtime_error(where.text() + ": " + cause) {}
};

/// Thrown by a plugin that rejects one of its own parameters. Tertium turns it into an InputError
/// at the line of that key, or of the section if the key is not set.
class ParameterError : public std::runtime_error {
public:
  /// @p cause is a full sentence that names the key and says what would be valid.
  ParameterError(const std::string &key, const std::string &cause)
      : std::runtime_error(cause), key(key) {}

  /// The parameter at fault.
  std::string key;
};

/// A run that could not go on: no convergence, a failed write or a stop signal. Exit status 1.
class RunError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace tertium
