#include <tertium/base/plugin.h>

#include "base/parameters/parameter_file.h"
#include "base/parameters/value_type.h"

#include <boost/algorithm/string/join.hpp>

#include <array>
#include <charconv>
#include <limits>

namespace tertium {
namespace {

using dealii::Patterns::PatternBase;

/// Matches what another pattern matches, and the empty text. ValueType reads the description.
class OptionalPattern : public PatternBase {
public:
  OptionalPattern(const PatternBase &pattern, std::string label)
      : pattern(pattern.clone()), label(std::move(label)) {}

  bool match(const std::string &text) const override {
    return text.empty() || pattern->match(text);
  }
  std::string description(OutputStyle /*style*/) const override { return label; }
  std::unique_ptr<PatternBase> clone() const override {
    return std::make_unique<OptionalPattern>(*pattern, label);
  }

private:
  std::unique_ptr<PatternBase> pattern;
  std::string label;
};

std::string shortest_exact_text(const double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

} // namespace

const PatternBase &positive() {
  static const dealii::Patterns::Double pattern(std::numeric_limits<double>::min());
  return pattern;
}

const PatternBase &file_list() {
  static const OptionalPattern pattern(dealii::Patterns::Anything(), ValueType::file_list_label);
  return pattern;
}

const PatternBase &formula_list() {
  static const OptionalPattern pattern(dealii::Patterns::Anything(), ValueType::formula_list_label);
  return pattern;
}

void add_optional(dealii::ParameterHandler &prm, const std::string &key,
                  std::optional<double> &value, const std::string &documentation,
                  const PatternBase &pattern) {
  prm.declare_entry(key, value ? shortest_exact_text(*value) : "",
                    OptionalPattern(pattern, pattern.description()), documentation);
  prm.add_action(key, [&value](const std::string &text) {
    if (!text.empty())
      value = std::strtod(text.c_str(), nullptr);
  });
}

void declare_formula(dealii::ParameterHandler &prm, const std::string &key,
                     const std::vector<std::string> &variables, const std::string &documentation) {
  const std::string label = ValueType::formula_label + boost::join(variables, ", ") + ']';
  prm.declare_entry(key, "", OptionalPattern(dealii::Patterns::Anything(), label), documentation);
}

void add_expression(dealii::ParameterHandler &prm, const std::string &key, Expression &value,
                    const std::vector<std::string> &variables, const std::string &documentation) {
  declare_formula(prm, key, variables, documentation);
  prm.add_action(key, [&value, variables](const std::string &text) {
    if (!text.empty())
      value = Expression(text, variables);
  });
}

double required(const std::optional<double> &value, const std::string &key) {
  if (!value)
    throw ParameterError(key, "'" + key + "' is missing and has no default. Add a line 'set " +
                                  key + " = ...' to this section.");
  return *value;
}

} // namespace tertium
