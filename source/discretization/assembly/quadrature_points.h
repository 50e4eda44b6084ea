#pragma once

#include "discretization/geometry.h"

namespace tertium {

/// The quadrature points of this rank's cells, in the undeformed mesh.
class QuadraturePoints {
public:
  /// Throws InputError for a flat or folded cell. Collective.
  explicit QuadraturePoints(const Space &space);

  /// Takes up the media's rules. True if that moves any points. Collective.
  bool subdivide(const Tuning &tuning);

  const ShapeTable &rule(const Cell &cell) const;

  /// An entry for each point of the cell.
  const PointGeometry *geometry(unsigned int cell) const { return &maps[first_points[cell]]; }

  double owned_volume() const { return volume; }

private:
  void place_points();

  const Space &space;
  std::vector<unsigned int> subdivisions; // by domain
  std::vector<std::size_t> first_points;
  std::vector<PointGeometry> maps;
  double volume = 0;
};

} // namespace tertium
