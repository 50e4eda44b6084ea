#pragma once

#include "mesh/between/flat_facet.h"

#include <memory>

namespace tertium {

/// A box with edges along the axes.
struct AxisBox {
  explicit AxisBox(const Vector3 &point) : low(point), high(point) {}
  void include(const Vector3 &point);
  void include(const FlatFacet &facet);
  void widen(double margin);

  Vector3 low, high;
};

/// Finds the boxes that a box or a line meets.
class BoxTree {
public:
  explicit BoxTree(const std::vector<AxisBox> &boxes);
  ~BoxTree();

  /// Their indices, in rising order.
  std::vector<unsigned int> meeting(const AxisBox &box) const;
  std::vector<unsigned int> meeting(const Vector3 &point, const Vector3 &direction) const;

private:
  struct Tree;
  std::unique_ptr<Tree> tree;
};

} // namespace tertium
