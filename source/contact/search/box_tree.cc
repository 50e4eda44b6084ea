#include "contact/search/box_tree.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <algorithm>

namespace tertium {
namespace {

namespace bg = boost::geometry;
using TreePoint = bg::model::point<double, 3, bg::cs::cartesian>;
using TreeBox = bg::model::box<TreePoint>;
using TreeEntry = std::pair<TreeBox, unsigned int>;

TreePoint tree_point(const Vector3 &point) {
  return {point[0], point[1], point[2]};
}

TreeBox tree_box(const Box &box) {
  const auto &[low, high] = box.get_boundary_points();
  return {tree_point(low), tree_point(high)};
}

} // namespace

Box box_around(std::initializer_list<Vector3> points, double margin) {
  Point3 low(*points.begin()), high = low;
  for (const Vector3 &point : points)
    for (unsigned int d = 0; d < 3; ++d) {
      low[d] = std::min(low[d], point[d] - margin);
      high[d] = std::max(high[d], point[d] + margin);
    }
  return Box(std::pair(low, high));
}

struct BoxTree::Tree {
  template <typename Shape>
  std::vector<unsigned int> meeting(const Shape &shape) const {
    std::vector<unsigned int> found;
    boxes.query(bg::index::intersects(shape),
                boost::make_function_output_iterator(
                    [&](const TreeEntry &entry) { found.push_back(entry.second); }));
    std::sort(found.begin(), found.end());
    return found;
  }

  bg::index::rtree<TreeEntry, bg::index::dynamic_linear> boxes;
};

BoxTree::BoxTree(const std::vector<Box> &boxes) {
  std::vector<TreeEntry> entries;
  entries.reserve(boxes.size());
  for (const Box &box : boxes)
    entries.emplace_back(tree_box(box), entries.size());
  tree =
      std::make_unique<Tree>(Tree{{entries.begin(), entries.end(), bg::index::dynamic_linear(4)}});
}

BoxTree::~BoxTree() = default;

std::vector<unsigned int> BoxTree::meeting(const Box &box) const {
  return tree->meeting(tree_box(box));
}

std::vector<unsigned int> BoxTree::meeting(const Vector3 &point, const Vector3 &direction) const {
  if (tree->boxes.empty())
    return {};
  const auto bounds = tree->boxes.bounds();
  const double reach =
      std::sqrt(bg::comparable_distance(bounds.min_corner(), bounds.max_corner())) +
      std::sqrt(bg::comparable_distance(tree_point(point), bounds));
  const Vector3 half = 2 * reach / direction.norm() * direction;
  return tree->meeting(
      bg::model::segment<TreePoint>(tree_point(point - half), tree_point(point + half)));
}

std::vector<std::pair<double, unsigned int>>
BoxTree::nearest(const Vector3 &point, std::size_t count,
                 const std::function<bool(unsigned int)> &accept) const {
  const TreePoint from = tree_point(point);
  std::vector<std::pair<double, unsigned int>> found;
  tree->boxes.query(
      bg::index::nearest(from, count) &&
          bg::index::satisfies([&](const TreeEntry &entry) { return accept(entry.second); }),
      boost::make_function_output_iterator([&](const TreeEntry &entry) {
        found.emplace_back(std::sqrt(bg::comparable_distance(from, entry.first)), entry.second);
      }));
  std::sort(found.begin(), found.end());
  return found;
}

} // namespace tertium
