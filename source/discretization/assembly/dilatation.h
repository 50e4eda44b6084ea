#pragma once

#include "discretization/assembly/cell_kernel.h"

namespace tertium {

/// Frees a cell of volumetric locking. Its change of volume and its pressure are projected on the
/// polynomials of one degree less than the element's, and so condensed out of the cell.
class Dilatation {
public:
  explicit Dilatation(CellKernel &kernel) : kernel(kernel) {}

  /// Sets J̄ from the kernel's variables. @p table and @p geometry are the kernel's.
  void project(const Cell &cell, const ShapeTable &table, const PointGeometry *geometry);

  /// For the material to fill in.
  DilatationTerms &at(unsigned int point) { return points[point]; }

  /// The projection of the mean stress, once all points are filled in.
  double tension_at(unsigned int point) const;

  /// Adds that stress to the kernel's points.
  void add_tensions(bool with_tangent);

  /// Adds what goes through J̄ to the kernel's integrated tangent.
  void add_coupling();

private:
  static constexpr unsigned int most_modes = 4;
  using ByMode = std::array<double, most_modes>;

  /// The projection at @p point of the function with the values value(q).
  template <typename Value>
  double projected(unsigned int point, const Value &value) const;

  CellKernel &kernel;
  const PointGeometry *geometry = nullptr;
  unsigned int n_modes = 0;
  std::vector<ByMode> modes; // at each point; orthonormal over the cell's volume
  std::vector<double> jacobians;
  std::vector<DilatationTerms> points;
  std::vector<double> nodal, moments;
};

} // namespace tertium
