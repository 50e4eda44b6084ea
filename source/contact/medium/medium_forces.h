#pragma once

#include "solver/linear/couplings.h"

namespace tertium {

/// Forces and heat flows that act in a medium, as in a residual.
struct MediumForces {
  void add(double factor, const MediumForces &other) {
    AssertDimension(by_cell.size(), other.by_cell.size());
    nodal.add(factor, other.nodal);
    for (std::size_t cell = 0; cell < by_cell.size(); ++cell)
      for (std::size_t k = 0; k < by_cell[cell].size(); ++k)
        by_cell[cell][k] += factor * other.by_cell[cell][k];
  }

  void scale(double factor) {
    nodal *= factor;
    for (Couplings::Values &cell : by_cell)
      for (double &force : cell)
        force *= factor;
  }

  Vector nodal;

  /// In a meshed medium: those on the variables of each GapPoint, which add up to the nodal ones.
  std::vector<Couplings::Values> by_cell;
};

} // namespace tertium
