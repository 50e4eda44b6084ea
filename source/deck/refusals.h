#pragma once

#include <tertium/base/errors.h>

#include <functional>
#include <optional>
#include <vector>

namespace tertium {

/// What a deck asks for and Tertium lacks. All of it is told at once.
class Refusals {
public:
  /// @p what names a card, a parameter or a use of them.
  void add(const SourceLocation &where, const std::string &what);

  /// Does some @p work, and keeps its InputError for later. That may only follow from a refusal.
  /// False if there is one.
  bool attempt(const std::function<void()> &work);

  bool has_error() const { return error.has_value(); }

  /// Throws InputError with all refusals, or else with the first error.
  void raise_any() const;

private:
  struct Entry {
    std::string what;
    std::vector<SourceLocation> places;
  };

  std::vector<Entry> entries;
  std::optional<std::string> error;
};

} // namespace tertium
