#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

namespace tertium {

class FormulaBounds;

/// A formula from a parameter file, such as `-0.4 * t`, in the syntax of deal.II's FunctionParser,
/// and with tables. It may be unset. Copies share one parser, so use an expression from one thread
/// at a time.
class Expression {
public:
  /// An unset expression.
  Expression() = default;

  /// Parses @p text. Throws std::invalid_argument, whose message says what is wrong and what
  /// would be valid.
  Expression(const std::string &text, const std::vector<std::string> &variables);

  /// Whether there is a formula.
  explicit operator bool() const { return parser != nullptr; }

  /// The value for the variables, in the order of their declaration; 0 if unset.
  double operator()(std::initializer_list<double> values) const;

  /// Whether the formula mentions @p variable.
  bool depends_on(const std::string &variable) const;

  /// The values of its variables at which it may bend or jump: the arguments in its tables' rows,
  /// and the numbers in its text. They rise.
  const std::vector<double> &landmarks() const;

private:
  friend const FormulaBounds &bounds_of(const Expression &expression);

  struct Parser;
  std::shared_ptr<Parser> parser;
};

} // namespace tertium
