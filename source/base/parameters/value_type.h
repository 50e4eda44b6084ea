#pragma once

#include <filesystem>
#include <limits>
#include <memory>
#include <string>
#include <vector>

namespace tertium {

/// What a key accepts. It is rebuilt from the description of the key's pattern, which is all that
/// ParameterHandler reveals. The pattern still has the last word, on ranges for instance.
class ValueType {
public:
  /// How the descriptions of Tertium's own patterns start.
  static constexpr const char *formula_label = "[Formula ";
  static constexpr const char *formula_list_label = "[FormulaList]";
  static constexpr const char *file_list_label = "[FileList]";

  explicit ValueType(const std::string &pattern_description);

  /// Such as "a number greater than 0".
  std::string in_words() const;

  /// Whether a '#' could be part of a value, as in a name.
  bool is_free_text() const;

  /// Whether values name files or folders.
  bool is_path() const;

  /// @p value as the pattern spells it, with paths resolved from @p folder. Throws
  /// std::invalid_argument with a sentence on what is wrong.
  std::string canonical(const std::string &value, const std::filesystem::path &folder) const;

  /// A sentence on why the pattern may have refused a canonical value.
  std::string refusal(const std::string &value) const;

private:
  enum class Kind { text, integer, number, choice, path, file_list, formula, list, other };

  void read_range(const std::string &range);
  void read_list(const std::string &description);
  std::string range_in_words() const;
  std::string canonical_number(const std::string &value) const;
  std::string canonical_choice(const std::string &value) const;
  std::string canonical_list(const std::string &value, const std::filesystem::path &folder) const;

  Kind kind = Kind::other;
  std::string words; ///< For the kinds that need no other data.
  double lower = -std::numeric_limits<double>::infinity(); ///< Of a number or a list's length.
  double upper = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices;
  std::shared_ptr<const ValueType> item;
  std::string separator = ",";
};

/// The absolute path that a user means by @p name, written in a file in @p folder.
std::filesystem::path resolve_user_path(std::string name, const std::filesystem::path &folder);

} // namespace tertium
