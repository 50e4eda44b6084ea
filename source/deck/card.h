#pragma once

#include "mesh/cell_shape.h"
#include "mesh/readers/inp/inp_scanner.h"

#include <set>

namespace tertium {

/// A line of data under a card. Its functions throw InputError.
struct DataLine {
  bool has(std::size_t index) const { return index < fields.size() && !fields[index].empty(); }

  /// In lower case and without blanks. Empty for a missing field.
  std::string word(std::size_t index) const;

  double number(std::size_t index, double missing = 0) const;
  unsigned int whole_number(std::size_t index) const;
  Coordinates point(std::size_t first) const {
    return {number(first), number(first + 1), number(first + 2)};
  }

  std::vector<std::string> fields;
  SourceLocation where;
};

/// A keyword with its data. It remembers which parameters have been asked for, so that none is
/// skipped in silence. Its functions throw InputError.
class Card : public InpKeyword {
public:
  Card(InpKeyword keyword, SourceLocation where)
      : InpKeyword(std::move(keyword)), where(std::move(where)) {}

  /// Whether it has a parameter, with any value but NO.
  bool flag(const std::string &key) const;

  /// The value as it is written; empty if it is missing.
  std::string text(const std::string &key) const;
  std::string required(const std::string &key) const;

  /// The same in lower case and without blanks.
  std::string word(const std::string &key, const std::string &missing = "") const;

  std::optional<double> number(const std::string &key) const;

  /// Takes note that these parameters make no difference.
  void pass_over(std::initializer_list<const char *> keys) const {
    asked.insert(keys.begin(), keys.end());
  }

  std::vector<std::string> unasked() const;

  /// There must be one.
  const DataLine &first_line() const;

  /// "*ELASTIC, TYPE=LAMINA", for messages.
  std::string with(const std::string &key) const;
  std::string title() const;

  SourceLocation where;
  unsigned int scope = 0; ///< Into InpModel::scopes.
  std::vector<DataLine> lines;

private:
  mutable std::set<std::string> asked;
};

/// All cards of a deck. Those of the mesh come without their data, and those of a part once for
/// each of its instances. Throws InputError.
std::vector<Card> read_cards(const std::filesystem::path &file);

/// Whether the first thing in a @p file is a card or a deck's comment.
bool is_deck(const std::filesystem::path &file);

} // namespace tertium
