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

  /// @p values has an entry for each point.
  void replace_by_projection(std::vector<double> &values) const;

  /// Projects the mean stress, once all points are filled in.
  const std::vector<double> &project_tensions();

  /// Adds that stress to the kernel's points.
  void add_tensions(bool with_tangent);

  /// What that has put in the tangent.
  const std::vector<double> &steered_tensions() const { return steered; }

  /// Adds what goes through J̄ to the kernel's integrated tangent.
  void add_coupling();

private:
  static constexpr unsigned int most_modes = 4;
  using ByMode = std::array<double, most_modes>;

  CellKernel &kernel;
  const PointGeometry *geometry = nullptr;
  unsigned int n_modes = 0;
  std::vector<ByMode> modes; // at each point; orthonormal over the cell's volume
  std::vector<double> jacobians, tensions, steered;
  std::vector<DilatationTerms> points;
  std::vector<double> nodal, moments;
};

} // namespace tertium
