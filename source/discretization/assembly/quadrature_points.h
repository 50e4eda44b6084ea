#pragma once

#include "discretization/constraints/conditions.h"
#include "discretization/geometry.h"

namespace tertium {

/// The quadrature points of this rank's cells, in the undeformed mesh.
class QuadraturePoints {
public:
  /// Throws InputError for a flat or folded cell. Collective.
  QuadraturePoints(const Space &space, const Conditions &conditions);

  /// Takes up the media's rules. True if that moves any points. Collective.
  bool subdivide(const Tuning &tuning);

  const ShapeTable &rule(const Cell &cell) const;

  /// An entry for each point of the cell.
  const PointGeometry *geometry(unsigned int cell) const { return &maps[first_points[cell]]; }

  /// The media's points are counted among themselves too. This is the first of a cell's.
  std::size_t first_medium_point(unsigned int cell) const { return first_medium_points[cell]; }
  std::size_t n_medium_points() const { return gaps.size(); }

  /// In a drawn medium, it is measured only for a conductivity law that needs it.
  const GapShape &gap(std::size_t medium_point) const { return gaps[medium_point]; }

  /// The least initial gap of a medium, where it is measured; else infinite.
  double least_gap(unsigned int medium) const { return least_gaps[medium]; }

  /// Whether that is so small that a conductance acts with no load.
  bool is_resting(unsigned int medium) const;

  double owned_volume() const { return volume; }

private:
  void place_points();
  void measure_gaps(unsigned int medium);
  void take_meshed_gaps(unsigned int medium);
  void note_least_gap(unsigned int medium, double least);

  template <typename Visit>
  void for_each_gap(unsigned int medium, const Visit &visit);

  const Space &space;
  const Conditions &conditions;
  std::vector<unsigned int> subdivisions; // by domain
  std::vector<double> least_gaps;         // likewise
  std::vector<std::size_t> first_points, first_medium_points;
  std::vector<PointGeometry> maps;
  std::vector<GapShape> gaps;
  double volume = 0;
};

} // namespace tertium
