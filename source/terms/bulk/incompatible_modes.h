#pragma once

#include "discretization/assembly/cell_kernel.h"

#include <deal.II/lac/full_matrix.h>

namespace tertium {

inline bool has_incompatible_modes(const Space &space, const Cell &cell) {
  return space.model.domains[cell.domain].material.has_incompatible_modes && !cell.element->simplex;
}

/// Lets a linear quadrilateral or hexahedron bend. Along each of its axes it gets a parabola of
/// displacement that belongs to it alone, and is condensed out (Wilson and Taylor).
class IncompatibleModes {
public:
  /// The displacement of each parabola in a column.
  using Amplitudes = Matrix3;

  /// Fills in the terms of a point. False if it is inadmissible.
  using Evaluate = std::function<bool(unsigned int point, PointTerms &)>;

  explicit IncompatibleModes(CellKernel &kernel) : kernel(kernel) {}

  /// Call it once the kernel has interpolated its variables. The arguments are the kernel's.
  void reinit(const Cell &cell, const ShapeTable &table, const PointGeometry *geometry);

  /// Makes those variables the ones with these @p amplitudes.
  void apply(const Amplitudes &amplitudes);

  /// Moves the @p amplitudes to where the modes bear no force, and applies them. False if that
  /// fails.
  bool relax(Amplitudes &amplitudes, const Evaluate &evaluate);

  /// Adds what goes through the modes to the kernel's integrated tangent.
  void condense();

private:
  /// Sets the #forces and the #stiffness from the kernel's points.
  void integrate();

  CellKernel &kernel;
  const PointGeometry *geometry = nullptr;
  unsigned int dimension = 0;
  std::vector<Matrix3> gradients; // at each point, with a mode in each row
  Amplitudes applied;
  Matrix3 forces;
  dealii::FullMatrix<double> stiffness;
  std::vector<double> by_variables, rows, columns, combined;
};

} // namespace tertium
