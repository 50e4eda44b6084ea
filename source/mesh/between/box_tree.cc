#include "mesh/between/box_tree.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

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

struct BoxTree::Tree {
  using Point = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
  using Box = boost::geometry::model::box<Point>;
  using Entry = std::pair<Box, unsigned int>;

  static Point converted(const Vector3 &point) { return {point[0], point[1], point[2]}; }
  static Box converted(const AxisBox &box) { return {converted(box.low), converted(box.high)}; }

  template <typename Shape>
  std::vector<unsigned int> meeting(const Shape &shape) const {
    std::vector<Entry> found;
    entries.query(boost::geometry::index::intersects(shape), std::back_inserter(found));
    std::vector<unsigned int> indices(found.size());
    std::transform(found.begin(), found.end(), indices.begin(),
                   [](const Entry &entry) { return entry.second; });
    std::sort(indices.begin(), indices.end());
    return indices;
  }

  boost::geometry::index::rtree<Entry, boost::geometry::index::linear<8>> entries;
  double diagonal;
};

BoxTree::BoxTree(const std::vector<AxisBox> &boxes) {
  std::vector<Tree::Entry> entries;
  entries.reserve(boxes.size());
  for (const AxisBox &box : boxes)
    entries.emplace_back(Tree::converted(box), entries.size());
  tree = std::make_unique<Tree>(Tree{{entries.begin(), entries.end()}, 0});
  const auto bounds = tree->entries.bounds();
  tree->diagonal =
      std::sqrt(boost::geometry::comparable_distance(bounds.min_corner(), bounds.max_corner()));
}

BoxTree::~BoxTree() = default;

std::vector<unsigned int> BoxTree::meeting(const AxisBox &box) const {
  return tree->meeting(Tree::converted(box));
}

std::vector<unsigned int> BoxTree::meeting(const Vector3 &point, const Vector3 &direction) const {
  return tree->meeting(boost::geometry::model::segment<Tree::Point>(
      Tree::converted(point - tree->diagonal * direction),
      Tree::converted(point + tree->diagonal * direction)));
}

} // namespace tertium
