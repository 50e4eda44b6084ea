#include <tertium/base/expression.h>

#include "base/formulas/formula_bounds.h"
#include "base/formulas/table_calls.h"
#include "base/text.h"

#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <optional>
#include <set>
#include <stdexcept>

namespace tertium {
namespace {

const char *const decimal_comma_hint = "Write decimals with a point, as in 0.4; a comma only "
                                       "separates the arguments of a function.";

/// Those of the formula that is being evaluated. muparser's functions have no state of their own.
thread_local const std::vector<Table> *present_tables = nullptr;

double table_value(double index, double first, double second) {
  return present_tables->at(static_cast<std::size_t>(index))(first, second);
}

void define_functions_and_constants(mu::Parser &parser) {
  using Unary = double (*)(double);
  const std::pair<const char *, Unary> functions[] = {
      {"ceil", [](double x) { return std::ceil(x); }},
      {"floor", [](double x) { return std::floor(x); }},
      {"int", [](double x) { return std::round(x); }},
      {"cot", [](double x) { return 1 / std::tan(x); }},
      {"csc", [](double x) { return 1 / std::sin(x); }},
      {"sec", [](double x) { return 1 / std::cos(x); }},
      {"log", [](double x) { return std::log(x); }},
      {"erf", [](double x) { return std::erf(x); }},
      {"erfc", [](double x) { return std::erfc(x); }}};
  for (const auto &[name, function] : functions)
    parser.DefineFun(name, function);
  parser.DefineFun(
      "pow", +[](double x, double y) { return std::pow(x, y); });
  parser.DefineFun(
      "if", +[](double test, double yes, double no) { return std::round(test) != 0 ? yes : no; });
  parser.DefineFun("table", table_value);
  parser.ClearConst();
  parser.DefineConst("pi", M_PI);
}

/// Rewrites a formula in muparser's spelling, and rejects what muparser would silently misread:
/// to it, `-0,4*t` is two formulas and `x = 2` changes x.
class FormulaScanner {
public:
  FormulaScanner(const std::string &formula, std::vector<std::string> variables,
                 const mu::Parser &parser)
      : text(with_ascii_minus(single_spaced(formula))), names(std::move(variables)) {
    names.emplace_back("pi");
    first_function = names.size();
    for (const auto &function : parser.GetFunDef())
      if (function.first != "rnd") // The ranks would disagree on a random load.
        names.push_back(function.first);
  }

  std::string rewrite() {
    while (position < text.size())
      if (is_digit(peek()) || peek() == '.')
        scan_number();
      else if (is_letter(peek()))
        scan_name();
      else
        scan_symbol();
    return result;
  }

  std::vector<double> numbers;

private:
  static bool is_digit(const char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(const char c) {
    const auto byte = static_cast<unsigned char>(c);
    return byte >= 0x80 || std::isalpha(byte) != 0 || c == '_';
  }

  char peek(const std::size_t ahead = 0) const {
    return position + ahead < text.size() ? text[position + ahead] : '\0';
  }

  void scan_number() {
    const std::size_t start = position;
    while (is_digit(peek()) || peek() == '.')
      ++position;
    const std::size_t sign = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign)))
      for (position += 1 + sign; is_digit(peek());)
        ++position;
    const std::string number = text.substr(start, position - start);
    char *end = nullptr;
    if (!std::isfinite(numbers.emplace_back(std::strtod(number.c_str(), &end))) || *end != '\0')
      throw std::invalid_argument(in_quotes(number) + " is not a finite number.");
    result += number;
    after_number = true;
  }

  void scan_name() {
    const std::size_t start = position;
    while (is_letter(peek()) || is_digit(peek()))
      ++position;
    const std::string word = text.substr(start, position - start);
    auto name = std::find(names.begin(), names.end(), word);
    if (name == names.end())
      name = std::find_if(names.begin(), names.end(),
                          [&](const std::string &known) { return folded(known) == folded(word); });
    if (name == names.end())
      throw std::invalid_argument("The name " + in_quotes(word) + " is unknown. " +
                                  (after_number ? "Numbers carry no units. " : "") +
                                  suggestion(word, names));
    result += *name;
    after_number = false;
    if (static_cast<std::size_t>(name - names.begin()) >= first_function)
      open_call(*name);
  }

  void open_call(const std::string &function) {
    if (peek() == ' ')
      ++position;
    if (peek() != '(')
      throw std::invalid_argument("The function '" + function + "' needs its arguments in " +
                                  "parentheses, as in " + function + "(...).");
    result += text[position++];
    parenthesis_is_call.push_back(true);
  }

  void scan_symbol() {
    const char symbol = text[position++];
    after_number = after_number && symbol == ' ';
    result += symbol;
    if (symbol == '(')
      parenthesis_is_call.push_back(false);
    else if (symbol == ')' && !parenthesis_is_call.empty())
      parenthesis_is_call.pop_back();
    else if (symbol == ',' && (parenthesis_is_call.empty() || !parenthesis_is_call.back()))
      throw std::invalid_argument(std::string("A comma is out of place. ") + decimal_comma_hint);
    else if (symbol == '&' || symbol == '|') {
      result += symbol;
      position += peek() == symbol ? 1 : 0;
    } else if (std::string("<>!=").find(symbol) != std::string::npos && peek() == '=')
      result += text[position++];
    else if (symbol == '=')
      throw std::invalid_argument("A single '=' would be an assignment. Compare with '==', or "
                                  "with a tolerance, as in abs(x - 2) < 1e-6.");
    else if (symbol == '*' && peek() == '*')
      throw std::invalid_argument("There is no operator '**'. Write a power as a^b.");
    else if (std::string(" +-*/^<>?:,)").find(symbol) == std::string::npos)
      throw std::invalid_argument("The character " + in_quotes({symbol}) +
                                  " is out of place. The operators are + - * / ^ < <= > >= == != "
                                  "&& || ?: and parentheses.");
  }

  std::string text;
  std::vector<std::string> names;
  std::size_t first_function = 0;
  std::size_t position = 0;
  std::string result;
  std::vector<bool> parenthesis_is_call;
  bool after_number = false;
};

std::string explain_syntax_error(const mu::ParserError &error) {
  const std::string token = in_quotes(trimmed(error.GetToken()));
  switch (error.GetCode()) {
  case mu::ecUNEXPECTED_VAL:
  case mu::ecUNEXPECTED_VAR:
  case mu::ecUNEXPECTED_FUN:
    return "An operator is missing before " + token + ". Write a product with '*', as in 2*t.";
  case mu::ecUNEXPECTED_PARENS:
    return "The parenthesis " + token + " is out of place. Each needs a partner, and a product " +
           "needs a '*'.";
  case mu::ecMISSING_PARENS:
    return "A closing parenthesis is missing.";
  case mu::ecTOO_MANY_PARAMS:
    return "The function " + token + " has too many arguments. " + decimal_comma_hint;
  case mu::ecTOO_FEW_PARAMS:
    return "The function " + token + " has too few arguments.";
  case mu::ecUNEXPECTED_EOF:
  case mu::ecEMPTY_EXPRESSION:
    return "The formula ends where a value should follow.";
  case mu::ecUNEXPECTED_OPERATOR:
  case mu::ecUNASSIGNABLE_TOKEN:
    return "A value is missing before " + token + '.';
  case mu::ecEXPRESSION_TOO_LONG:
    return "The formula is too long; the limit is " + std::to_string(mu::MaxLenExpression) +
           " characters.";
  default:
    return error.GetMsg().substr(0, error.GetMsg().find_last_not_of('.') + 1) + '.';
  }
}

} // namespace

struct Expression::Parser {
  mu::Parser formula;
  std::vector<double> arguments;
  std::vector<std::string> used_variables;
  std::vector<Table> tables;
  std::vector<double> landmarks;
  std::vector<std::string> variables;
  std::optional<FormulaBounds> bounds;
};

Expression::Expression(const std::string &text, const std::vector<std::string> &variables)
    : parser(std::make_shared<Parser>()) {
  mu::Parser &formula = parser->formula;
  parser->variables = variables;
  parser->arguments.resize(variables.size());
  try {
    define_functions_and_constants(formula);
    for (std::size_t i = 0; i < variables.size(); ++i)
      formula.DefineVar(variables[i], &parser->arguments[i]);
    FormulaScanner scanner(extract_tables(text, parser->tables), variables, formula);
    present_tables = &parser->tables;
    formula.SetExpr(scanner.rewrite());
    std::set<double> landmarks(scanner.numbers.begin(), scanner.numbers.end());
    for (const Table &table : parser->tables)
      for (const double knot : table.knots())
        landmarks.insert(knot);
    parser->landmarks.assign(landmarks.begin(), landmarks.end());
    for (const auto &variable : formula.GetUsedVar())
      parser->used_variables.push_back(variable.first);
    const double value = formula.Eval();
    if (parser->used_variables.empty() && !std::isfinite(value))
      throw std::invalid_argument("Its value is not a finite number.");
  } catch (const mu::ParserError &error) {
    throw std::invalid_argument(explain_syntax_error(error));
  }
}

double Expression::operator()(const std::initializer_list<double> values) const {
  if (!parser)
    return 0;
  if (values.size() != parser->arguments.size())
    throw std::logic_error("An expression needs one value for each of its variables.");
  std::copy(values.begin(), values.end(), parser->arguments.begin());
  present_tables = &parser->tables;
  return parser->formula.Eval();
}

const std::vector<double> &Expression::landmarks() const {
  static const std::vector<double> none;
  return parser ? parser->landmarks : none;
}

const FormulaBounds &bounds_of(const Expression &expression) {
  Expression::Parser &parser = *expression.parser;
  if (!parser.bounds)
    parser.bounds.emplace(parse_formula_tree(parser.formula.GetExpr(), parser.variables),
                          parser.tables);
  return *parser.bounds;
}

bool Expression::depends_on(const std::string &variable) const {
  return parser &&
         std::count(parser->used_variables.begin(), parser->used_variables.end(), variable) > 0;
}

} // namespace tertium
