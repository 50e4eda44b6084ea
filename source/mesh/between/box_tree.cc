#include "mesh/between/box_tree.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace tertium {

void AxisBox::include(const Vector3 &point) {
  for (unsigned int d = 0; d < 3; ++d) {
    low[d] = std::min(low[d], point[d]);
    high[d] = std::max(high[d], point[d]);
  }
}

void AxisBox::include(const FlatFacet &facet) {
  for (const FacePoint &corner : {FacePoint{0, 0}, FacePoint{1, 0}, FacePoint{0, 1}})
    include(facet.at(corner));
}

void AxisBox::widen(double margin) {
  for (unsigned int d = 0; d < 3; ++d) {
    low[d] -= margin;
    high[d] += margin;
  }
}

BoxTree::BoxTree(const std::vector<AxisBox> &boxes) {
  std::vector<unsigned int> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  branches.reserve(2 * boxes.size());
  if (!boxes.empty())
    add_branch(boxes, order.begin(), order.end());
}

void BoxTree::add_branch(const std::vector<AxisBox> &boxes, Place first, Place last) {
  AxisBox bounds = boxes[*first];
  AxisBox corners(bounds.low);
  for (auto index = first; index != last; ++index) {
    bounds.include(boxes[*index].low);
    bounds.include(boxes[*index].high);
    corners.include(boxes[*index].low);
  }
  branches.push_back({bounds, static_cast<unsigned int>(last - first), *first});
  if (last - first == 1)
    return;

  const Vector3 spread = corners.high - corners.low;
  unsigned int axis = 0;
  for (unsigned int d = 1; d < 3; ++d)
    axis = spread[d] > spread[axis] ? d : axis;
  const auto middle = first + (last - first) / 2;
  std::nth_element(first, middle, last, [&](unsigned int one, unsigned int other) {
    return boxes[one].low[axis] < boxes[other].low[axis];
  });
  add_branch(boxes, first, middle);
  add_branch(boxes, middle, last);
}

template <typename Meets>
std::vector<unsigned int> BoxTree::find(const Meets &meets) const {
  std::vector<unsigned int> found;
  for (std::size_t next = 0; next < branches.size();) {
    const Branch &branch = branches[next];
    const bool is_met = meets(branch.bounds);
    if (is_met && branch.n_boxes == 1)
      found.push_back(branch.box);
    next += is_met ? 1 : 2 * branch.n_boxes - 1;
  }
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<unsigned int> BoxTree::meeting(const AxisBox &box) const {
  return find([&](const AxisBox &other) {
    for (unsigned int d = 0; d < 3; ++d)
      if (other.low[d] > box.high[d] || other.high[d] < box.low[d])
        return false;
    return true;
  });
}

std::vector<unsigned int> BoxTree::meeting(const Vector3 &point, const Vector3 &direction) const {
  constexpr double least_slope = 1e-100; // Its inverse times a length is still finite.
  Vector3 inverse;
  for (unsigned int d = 0; d < 3; ++d)
    inverse[d] = std::abs(direction[d]) > least_slope ? 1 / direction[d] : 0;
  return find([&](const AxisBox &box) {
    double entry = std::numeric_limits<double>::lowest();
    double exit = std::numeric_limits<double>::max();
    for (unsigned int d = 0; d < 3; ++d) {
      const double low = box.low[d] - point[d];
      const double high = box.high[d] - point[d];
      if (inverse[d] != 0) {
        entry = std::max(entry, std::min(low * inverse[d], high * inverse[d]));
        exit = std::min(exit, std::max(low * inverse[d], high * inverse[d]));
      } else if (low > 0 || high < 0) {
        return false;
      }
    }
    return entry <= exit;
  });
}

} // namespace tertium
