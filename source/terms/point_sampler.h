#pragma once

#include <tertium/output/solution.h>

#include "terms/discrete_system.h"

namespace tertium {

/// A material point, on the rank that owns its cell.
struct LocatedPoint {
  unsigned int rank = 0;
  unsigned int cell = no_index;
  Point3 reference;
};

/// Finds a point of the undeformed mesh; in a solid if there is a choice. Collective.
std::optional<LocatedPoint> locate_point(const DiscreteSystem &system, const Point3 &point);

/// The history variables at the quadrature points next to @p point, of all laws and terms that keep
/// any in its cell. Collective.
std::vector<HistoryVariable> history_at(const DiscreteSystem &system, const LocatedPoint &point);

/// A simplex that a term has of its own, outside the triangulation.
struct LooseCell {
  std::array<PointValues, 4> vertices;
  PointValues centre;
  double volume = 0;
};

/// Sets F, the stress and the heat flux of @p values from the variables at a point, unless J is not
/// positive there. In a locking-free cell the mean stress goes to its @p dilatation instead.
void derive_values(const Material &material, const PointConditions &conditions,
                   const PointTerms &terms, DilatationTerms *dilatation, PointValues &values);

/// Derives stress and heat flux from a state, cell by cell, so nothing is averaged across
/// materials.
class PointSampler {
public:
  /// @p state holds owned and ghost values.
  PointSampler(DiscreteSystem &system, const double *state);

  /// The values at the quadrature points of a cell.
  const std::vector<PointValues> &at_quadrature(unsigned int cell);

  /// The values at the points of @p table. Derivatives come from the nearest quadrature point in a
  /// medium, which is only sure to be sound there, under a law with history, and wherever else J
  /// is not positive.
  const std::vector<PointValues> &at(unsigned int cell, const ShapeTable &table);

  /// Collective.
  PointValues at(const LocatedPoint &point);

private:
  void sample(unsigned int cell, const ShapeTable &table, bool with_derivatives,
              std::vector<PointValues> &values);

  /// Fits the vertices' shape functions to the values at the Gauss points, by least squares.
  void extrapolate(const Cell &cell, const ShapeTable &table);

  DiscreteSystem &system;
  const Space &space;
  const double *state;
  CellKernel kernel;
  Dilatation dilatation{kernel};
  IncompatibleModes modes{kernel};
  std::map<const ShapeTable *, dealii::FullMatrix<double>> fits; // vertices by Gauss points
  std::vector<PointGeometry> geometry;
  std::vector<PointValues> quadrature_values, table_values;
};

} // namespace tertium
