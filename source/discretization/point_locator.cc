#include "discretization/point_locator.h"

#include "discretization/grid.h"

namespace tertium {
namespace {

/// The share of its longest side by which a cell's box is widened, for curved edges between the
/// nodes and for points just outside.
constexpr double box_margin = 0.25;

/// The excess of a point inside a solid's cell: what the inverse mapping leaves.
constexpr double inside = 1e-8;

dealii::BoundingBox<3> box_around(const Space &space, const Cell &cell) {
  std::vector<Point3> points;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    points.push_back(space.node(cell, a).position);
  dealii::BoundingBox<3> box(points);
  box.extend(box_margin * std::max({box.side_length(0), box.side_length(1), box.side_length(2)}));
  return box;
}

template <int dim>
std::optional<Point3> reference_point(const Grid<dim> &grid, unsigned int index,
                                      const Point3 &point) {
  const auto &cell = grid.cells[index];
  try {
    return resized<3>(grid.mappings[cell->active_fe_index()].transform_real_to_unit_cell(
        cell, resized<dim>(point)));
  } catch (const typename dealii::Mapping<dim>::ExcTransformationFailed &) {
    return std::nullopt;
  }
}

} // namespace

// GridTools::find_active_cell_around_point() takes one mapping, and cannot prefer a solid's cell.
PointLocator::PointLocator(const Space &space) : space(space) {
  std::vector<Entry> entries;
  for (unsigned int index = 0; index < space.cells.size(); ++index)
    if (space.cells[index].owned && !space.cells[index].is_meshed())
      entries.emplace_back(box_around(space, space.cells[index]), index);
  tree = dealii::pack_rtree(entries);
  if (!entries.empty())
    reach = entries.front().first;
  for (const Entry &entry : entries)
    reach.merge_with(entry.first);
}

PointLocator::Found PointLocator::find(const Point3 &point,
                                       const std::function<bool(unsigned int)> &accepts) const {
  std::vector<Entry> candidates;
  tree.query(boost::geometry::index::intersects(point), std::back_inserter(candidates));

  // Of equally good cells, every partition must pick the same.
  std::sort(candidates.begin(), candidates.end(), [&](const Entry &a, const Entry &b) {
    return space.cells[a.second].global_index < space.cells[b.second].global_index;
  });
  Found best;
  for (const Entry &candidate : candidates) {
    const unsigned int index = candidate.second;
    const Cell &cell = space.cells[index];
    const double least = space.model.domains[cell.domain].is_medium() ? 2 * inside : inside;
    if (best.excess <= least || (accepts && !accepts(index)))
      continue;
    const std::optional<Point3> reference =
        space.with_grid([&](const auto &grid) { return reference_point(grid, index, point); });
    if (reference && cell.element->excess(*reference) < best.excess)
      best = {index, *reference, std::max(least, cell.element->excess(*reference))};
  }
  return best;
}

} // namespace tertium
