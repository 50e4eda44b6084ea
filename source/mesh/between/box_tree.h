#pragma once

#include "mesh/between/flat_facet.h"

#include <vector>

namespace tertium {

/// A box with edges along the axes.
struct AxisBox {
  explicit AxisBox(const Vector3 &point) : low(point), high(point) {}
  void include(const Vector3 &point);
  void include(const FlatFacet &facet);
  void widen(double margin);

  Vector3 low, high;
};

/// Finds the boxes that a box or a line meets. Boost's R-tree takes twice as long for lines,
/// which are much of a meshing in 3D.
class BoxTree {
public:
  explicit BoxTree(const std::vector<AxisBox> &boxes);

  /// Their indices, in rising order.
  std::vector<unsigned int> meeting(const AxisBox &box) const;
  std::vector<unsigned int> meeting(const Vector3 &point, const Vector3 &direction) const;

private:
  struct Branch {
    AxisBox bounds;
    unsigned int n_boxes;
    unsigned int box; ///< Its index, if there is only one.
  };
  using Place = std::vector<unsigned int>::iterator;

  void add_branch(const std::vector<AxisBox> &boxes, Place first, Place last);

  template <typename Meets>
  std::vector<unsigned int> find(const Meets &meets) const;

  std::vector<Branch> branches; // each is followed by those of its two halves
};

} // namespace tertium
