#include "base/formulas/formula_bounds.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace tertium {
namespace {

/// The error of a few samples grows with a power of the steepness, until they miss everything at
/// this many times the allowed one.
constexpr double blinding_steepness = 4;

/// A product in which 0 beats infinity.
double scaled_roughness(double roughness, double factor) {
  return roughness == 0 || factor == 0 ? 0 : roughness * factor;
}

} // namespace

FormulaBounds::FormulaBounds(const std::vector<FormulaNode> &nodes, std::vector<Table> tables)
    : tables(std::move(tables)), enclosures(nodes.size()) {
  const std::map<std::string, Part::Rule> rules{
      {"+", Part::sum},        {"-", Part::sum},         {"sum", Part::sum},
      {"avg", Part::sum},      {"*", Part::product},     {"/", Part::quotient},
      {"^", Part::power},      {"pow", Part::power},     {"?", Part::choice},
      {"if", Part::choice},    {"abs", Part::selection}, {"min", Part::selection},
      {"max", Part::selection}};
  for (const FormulaNode &node : nodes) {
    const auto rule = rules.find(node.name);
    program.push_back({node, node.name == "table" ? nullptr : find_interval_operation(node.name),
                       rule != rules.end() ? rule->second : Part::other});
  }
}

OperationBounds FormulaBounds::apply(const Part &part) const {
  OperandBounds operands;
  for (const std::size_t operand : part.operands)
    operands.push_back(enclosures[operand].range);
  const OperationBounds result =
      part.bounds != nullptr
          ? part.bounds(operands)
          : tables[static_cast<std::size_t>(operands[0].lower())].bounds(operands[1], operands[2]);
  return empty(result.range) ? OperationBounds{Interval::whole(), result.steepness, result.jumps}
                             : result;
}

void FormulaBounds::inherit(const Part &part, Enclosure &result) const {
  const Enclosure &first = enclosures[part.operands.front()];
  const Enclosure &last = enclosures[part.operands.back()];
  for (const std::size_t index : part.operands) {
    const Enclosure &operand = enclosures[index];

    // A branch that is not taken has no say.
    if (part.rule == Part::choice && is_point(first.range) && !equal(operand.range, result.range))
      continue;
    result.variables |= operand.variables;
    result.degree = std::max(result.degree, operand.degree);
    if (operand.roughness == 0)
      continue;
    result.jumps = result.jumps || operand.jumps;
    if (part.rule == Part::product)
      result.roughness +=
          scaled_roughness(operand.roughness, norm((&operand == &first ? last : first).range));
    else if (part.rule == Part::sum || part.rule == Part::selection ||
             (part.rule == Part::choice && &operand != &first))
      result.roughness += operand.roughness;
    else
      result.roughness += scaled_roughness(std::min(1.0, operand.roughness / width(operand.range)),
                                           width(result.range));
  }

  const double n = last.range.lower();
  if (part.rule == Part::product)
    result.degree = std::min(first.degree + last.degree, no_polynomial);
  else if (part.rule == Part::power && last.degree == 0 && n == std::round(n) && n > 0)
    result.degree = static_cast<unsigned int>(std::min<double>(n * first.degree, no_polynomial));
  else if (part.rule == Part::power || part.rule == Part::other ||
           (part.rule == Part::quotient && last.degree > 0))
    result.degree = no_polynomial;
}

FormulaBounds::Enclosure FormulaBounds::over(const Box &box, double allowed_steepness,
                                             const Filter &counts) const {
  for (std::size_t index = 0; index < program.size(); ++index) {
    const Part &part = program[index];
    Enclosure &result = enclosures[index];
    if (part.kind == FormulaNode::number) {
      result = {part.value, {}};
    } else if (part.kind == FormulaNode::variable) {
      const auto variable = static_cast<std::size_t>(part.value);
      result = {box[variable], {}};
      result.variables[variable] = !is_point(result.range);
      result.degree = is_point(result.range) ? 0 : 1;
    } else {
      const OperationBounds own = apply(part);
      result = {own.range, {}};
      if (is_point(own.range))
        continue;
      inherit(part, result);
      if (own.steepness > allowed_steepness) {
        result.degree = no_polynomial;
        if (!counts || counts(index, result)) {
          const double share =
              std::min(1.0, own.steepness / allowed_steepness / blinding_steepness);
          result.roughness += share * share * share * share * width(own.range);
          result.jumps = result.jumps || own.jumps;
        }
      }
      result.roughness = std::min(result.roughness, width(own.range));
    }
  }
  return enclosures.back();
}

} // namespace tertium
