#pragma once

#include <string>
#include <vector>

namespace tertium {

/// A number, a variable, or an operator or function with its operands.
struct FormulaNode {
  enum Kind { number, variable, operation } kind = number;
  double value = 0;                  ///< The number, or the index of the variable.
  std::string name;                  ///< Of the operation. A sign is a subtraction from 0.
  std::vector<std::size_t> operands; ///< Earlier nodes.
};

/// The nodes of a formula that muparser has accepted, each after its operands.
std::vector<FormulaNode> parse_formula_tree(const std::string &formula,
                                            const std::vector<std::string> &variables);

} // namespace tertium
