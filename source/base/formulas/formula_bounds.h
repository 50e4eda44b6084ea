#pragma once

#include <tertium/base/expression.h>

#include "base/formulas/formula_tree.h"
#include "base/formulas/table.h"

#include <array>
#include <bitset>
#include <functional>

namespace tertium {

/// Bounds a formula of up to four variables over a box of them, by interval arithmetic. Unlike
/// samples, bounds miss nothing. Use it from one thread at a time.
class FormulaBounds {
public:
  using Box = std::array<Interval, 4>;
  using Variables = std::bitset<4>;

  /// What is known of the formula, or of a part of it, in a box.
  struct Enclosure {
    Interval range;
    Variables variables; ///< Those that it changes with there.

    /// The size of what a few samples could miss: jumps, kinks and features smaller than the box.
    double roughness = 0;
    bool jumps = false; ///< Whether jumps are among those.

    unsigned int degree = 0; ///< As a polynomial, up to #no_polynomial.
  };
  static constexpr unsigned int no_polynomial = 16;

  /// Whether the steepness of an operation counts as roughness, by its index among the parts.
  using Filter = std::function<bool(std::size_t, const Enclosure &)>;

  FormulaBounds(const std::vector<FormulaNode> &nodes, std::vector<Table> tables);

  /// Operations are rough beyond @p allowed_steepness, as in OperationBounds.
  Enclosure over(const Box &box, double allowed_steepness = 1, const Filter &counts = {}) const;

  /// The enclosures of all parts of the formula in the last call of over().
  const std::vector<Enclosure> &parts() const { return enclosures; }

private:
  struct Part : FormulaNode {
    IntervalOperation bounds = nullptr; // null for a table
    enum Rule { sum, product, quotient, power, choice, selection, other } rule = other;
  };

  OperationBounds apply(const Part &part) const;

  /// Sets all but the range of @p result from the operands, for an operation that is smooth.
  void inherit(const Part &part, Enclosure &result) const;

  std::vector<Part> program;
  std::vector<Table> tables;
  mutable std::vector<Enclosure> enclosures;
};

/// Made on first use. The expression must be set.
const FormulaBounds &bounds_of(const Expression &expression);

} // namespace tertium
