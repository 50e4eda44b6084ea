#include "discretization/point_locator.h"

#include "discretization/geometry.h"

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

struct Preimage {
  Point3 reference;
  double rounding; ///< What the last digits of the coordinates amount to in the reference cell.
};

/// deal.II's mappings invert in absolute coordinates, and so miss their tolerance in a cell that is
/// small for its distance from the origin. Offsets from the cell's first node keep their digits.
std::optional<Preimage> invert_cell_map(const Space &space, const Cell &cell, const Point3 &point) {
  // Newton converges only linearly towards a corner of 180 degrees, hence the many iterations.
  constexpr unsigned int max_iterations = 50;
  constexpr double longest_step = 0.5;
  constexpr double hopeless_excess = 2;
  constexpr double allowed_miss = 1e-13; // as a share of the cell's size
  const ReferenceElement &element = *cell.element;
  const CellPositions positions(space, cell);
  const Vector3 target = point - space.node(cell, 0).position;
  const double last_digits = 4 * std::numeric_limits<double>::epsilon() * point.norm();

  Preimage found{};
  for (unsigned int v = 0; v < element.n_vertices; ++v)
    found.reference += element.nodes[v] / element.n_vertices;
  double size = 0;
  for (unsigned int a = 1; a < cell.n_nodes(); ++a)
    size = std::max(size, space.node(cell, a).position.distance(space.node(cell, 0).position));

  for (unsigned int iteration = 0; iteration < max_iterations; ++iteration) {
    const ShapeTable table = element.tabulate({found.reference});
    Vector3 miss = target - positions.combine(table.at(0, 0));
    if (space.dimension == 2)
      miss[2] = 0;
    if (miss.norm() <= allowed_miss * size) {
      // A point on a face then takes nothing from the nodes off it.
      for (unsigned int i = 0; i < space.dimension; ++i)
        if (const double end = std::round(found.reference[i]);
            std::abs(found.reference[i] - end) <= allowed_miss)
          found.reference[i] = end;
      return found;
    }
    const Matrix3 jacobian = positions.jacobian(table, 0);
    if (determinant(jacobian) == 0 || element.excess(found.reference) > hopeless_excess)
      break;
    const Matrix3 inverse = invert(jacobian);
    if (iteration == 0)
      for (unsigned int i = 0; i < space.dimension; ++i)
        found.rounding += last_digits * inverse[i].norm();
    const Vector3 step = inverse * miss;
    found.reference += longest_step / std::max(step.norm(), longest_step) * step;
  }
  return std::nullopt;
}

} // namespace

// GridTools::find_active_cell_around_point() takes one mapping, and cannot prefer a solid's cell.
PointLocator::PointLocator(const Space &space) : space(space) {
  std::vector<Entry> entries;
  for (unsigned int index = 0; index < space.cells.size(); ++index)
    if (space.cells[index].owned)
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
    const std::optional<Preimage> found = invert_cell_map(space, cell, point);
    if (!found)
      continue;
    const double excess = std::max(least, cell.element->excess(found->reference) - found->rounding);
    if (excess < best.excess)
      best = {index, found->reference, excess};
  }
  return best;
}

} // namespace tertium
