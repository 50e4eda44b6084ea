#pragma once

#include "discretization/space.h"

#include <deal.II/numerics/rtree.h>

namespace tertium {

/// Finds points of the undeformed mesh in this rank's own cells.
class PointLocator {
public:
  struct Found {
    unsigned int cell = no_index;
    Point3 reference;

    /// How far outside the cell it lies, in reference coordinates. Inside, it is just above zero,
    /// and less in a solid than in a medium.
    double excess = std::numeric_limits<double>::infinity();
  };

  explicit PointLocator(const Space &space);

  /// The best of the cells next to @p point that @p accepts takes, if that is given.
  Found find(const Point3 &point, const std::function<bool(unsigned int cell)> &accepts = {}) const;

  /// Nothing outside it is found.
  dealii::BoundingBox<3> reach;

private:
  using Entry = std::pair<dealii::BoundingBox<3>, unsigned int>;

  const Space &space;
  dealii::RTree<Entry> tree;
};

} // namespace tertium
