#pragma once

#include "contact/search/slabs.h"

#include <deal.II/base/bounding_box.h>

#include <functional>
#include <memory>
#include <vector>

namespace tertium {

using Box = dealii::BoundingBox<3>;

/// The least box around some points, and a @p margin more.
Box box_around(std::initializer_list<Vector3> points, double margin = 0);

/// Finds boxes by their place, for every search among faces. It is Boost's R-tree.
class BoxTree {
public:
  explicit BoxTree(const std::vector<Box> &boxes);
  ~BoxTree();

  /// The indices of those that meet a box, or may meet some @p slabs, in rising order.
  std::vector<unsigned int> meeting(const Box &box) const;
  std::vector<unsigned int> meeting(const Slabs &slabs) const;

  /// The distances and indices of the @p count nearest that @p accept takes, the nearest first.
  std::vector<std::pair<double, unsigned int>>
  nearest(const Vector3 &point, std::size_t count,
          const std::function<bool(unsigned int)> &accept) const;

private:
  struct Tree;
  std::unique_ptr<const Tree> tree;
};

} // namespace tertium
