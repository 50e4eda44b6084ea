#include "base/formulas/formula_tree.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <string_view>

namespace tertium {
namespace {

/// Precedence climbing, with muparser's precedences.
class FormulaTreeParser {
public:
  FormulaTreeParser(std::string formula, const std::vector<std::string> &variables)
      : text(std::move(formula)), variables(variables) {
    text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
    choice();
  }

  std::vector<FormulaNode> nodes;

private:
  static constexpr int of_power = 6;

  bool takes(std::string_view symbol) {
    const bool is_next = text.compare(position, symbol.size(), symbol) == 0;
    position += is_next ? symbol.size() : 0;
    return is_next;
  }

  std::size_t add(FormulaNode::Kind kind, double value) {
    nodes.push_back({kind, value, {}, {}});
    return nodes.size() - 1;
  }

  std::size_t add(std::string_view name, std::vector<std::size_t> operands) {
    nodes.push_back({FormulaNode::operation, 0, std::string(name), std::move(operands)});
    return nodes.size() - 1;
  }

  std::size_t choice() {
    const std::size_t test = chain(0);
    if (!takes("?"))
      return test;
    const std::size_t yes = choice();
    takes(":");
    return add("?", {test, yes, choice()});
  }

  std::size_t chain(int least_precedence) {
    static constexpr std::pair<std::string_view, int> operators[] = {
        {"||", 1}, {"&&", 2}, {"<=", 3}, {">=", 3}, {"==", 3}, {"!=", 3},      {"<", 3},
        {">", 3},  {"+", 4},  {"-", 4},  {"*", 5},  {"/", 5},  {"^", of_power}};
    for (std::size_t left = operand();;) {
      const auto *next = std::find_if(std::begin(operators), std::end(operators), [&](auto &entry) {
        return entry.second >= least_precedence && takes(entry.first);
      });
      if (next == std::end(operators))
        return left;
      left = add(next->first, {left, chain(std::min(next->second + 1, of_power))});
    }
  }

  std::size_t operand() {
    if (takes("-"))
      return add("-", {add(FormulaNode::number, 0), chain(of_power)});
    if (takes("+"))
      return chain(of_power);
    if (takes("(")) {
      const std::size_t inner = choice();
      takes(")");
      return inner;
    }
    if (std::isdigit(text[position]) == 0 && text[position] != '.')
      return named();
    char *end = nullptr;
    const double number = std::strtod(&text[position], &end);
    position = end - text.data();
    return add(FormulaNode::number, number);
  }

  std::size_t named() {
    const std::size_t start = position;
    position = std::min(text.find_first_of("+-*/^<>=!&|?:,()", start), text.size());
    const std::string name = text.substr(start, position - start);
    if (const auto found = std::find(variables.begin(), variables.end(), name);
        found != variables.end())
      return add(FormulaNode::variable, static_cast<double>(found - variables.begin()));
    if (name == "pi")
      return add(FormulaNode::number, M_PI);
    std::vector<std::size_t> arguments;
    for (bool goes_on = takes("("); goes_on; goes_on = takes(","))
      arguments.push_back(choice());
    takes(")");
    return add(name, arguments);
  }

  std::string text;
  const std::vector<std::string> &variables;
  std::size_t position = 0;
};

} // namespace

std::vector<FormulaNode> parse_formula_tree(const std::string &formula,
                                            const std::vector<std::string> &variables) {
  return FormulaTreeParser(formula, variables).nodes;
}

} // namespace tertium
