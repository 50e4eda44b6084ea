#include "contact/search/box_tree.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <algorithm>

/// Lets the tree take Slabs as a predicate, for its branches too. Its public ones either take no
/// shape of ours, or visit every leaf.
template <typename Tag>
struct boost::geometry::index::detail::predicate_check<tertium::Slabs, Tag> {
  template <typename Value, typename Box, typename... Strategy>
  static bool apply(const tertium::Slabs &slabs, const Value & /*value*/, const Box &box,
                    const Strategy &.../*strategy*/) {
    const auto vector_of = [](const auto &point) {
      return tertium::Vector3(
          {point.template get<0>(), point.template get<1>(), point.template get<2>()});
    };
    const tertium::Vector3 low = vector_of(box.min_corner()), high = vector_of(box.max_corner());
    return slabs.may_meet_box(0.5 * (low + high), 0.5 * (high - low));
  }
};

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
  template <typename Predicate>
  std::vector<unsigned int> select(const Predicate &predicate) const {
    std::vector<unsigned int> found;
    boxes.query(predicate, boost::make_function_output_iterator(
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
  return tree->select(bg::index::intersects(tree_box(box)));
}

std::vector<unsigned int> BoxTree::meeting(const Slabs &slabs) const {
  return tree->select(slabs);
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
