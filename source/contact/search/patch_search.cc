#include "contact/search/patch_search.h"

#include "discretization/geometry.h"

namespace tertium {
namespace {

std::vector<Box> bounds_of_each(const std::vector<Patch> &patches) {
  std::vector<Box> boxes;
  for (const Patch &patch : patches)
    boxes.push_back(patch.bounds());
  return boxes;
}

Vector3 face_area(const CellPositions &positions, const ReferenceFace &face) {
  Vector3 area;
  for (unsigned int q = 0; q < face.quadrature.size(); ++q)
    area += positions.section(face, q);
  return area;
}

/// A point of a patch with its two tangents.
struct PatchPoint {
  PatchPoint(const Patch &patch, const std::array<double, 2> &at) : position(patch.points[4]) {
    std::array<std::array<double, 3>, 2> values{};
    std::array<std::array<double, 3>, 2> slopes{};
    for (unsigned int d = 0; d < 2; ++d) {
      const double s = at[d];
      values[d] = {(1 - s) * (1 - 2 * s), 4 * s * (1 - s), s * (2 * s - 1)};
      slopes[d] = {4 * s - 3, 4 - 8 * s, 4 * s - 1};
    }
    for (unsigned int k = 0; k < 9; ++k) {
      const Vector3 offset = patch.points[k] - patch.points[4];
      position += values[0][k % 3] * values[1][k / 3] * offset;
      tangents[0] += slopes[0][k % 3] * values[1][k / 3] * offset;
      tangents[1] += values[0][k % 3] * slopes[1][k / 3] * offset;
    }
  }

  /// Whether @p point lies on the normal here.
  bool is_foot_of(const Point3 &point) const {
    constexpr double slant = 0.02;
    const Vector3 offset = point - position;

    // Across an edge in 2D, and at the tip of a triangle, one tangent is roundoff.
    const double least = 1e-9 * (tangents[0].norm() + tangents[1].norm());
    return std::all_of(tangents.begin(), tangents.end(), [&](const Vector3 &tangent) {
      return std::abs(offset * tangent) <= slant * offset.norm() * std::max(least, tangent.norm());
    });
  }

  Point3 position;
  std::array<Vector3, 2> tangents;
};

/// How far along a ray it meets the flat triangles between a patch's points; infinite if not.
double distance_along(const Patch &patch, const Point3 &from, const Vector3 &direction) {
  constexpr double roundoff = 1e-9;
  std::array<Point3, 9> points = patch.points;
  if (points[0] == points[6]) // An edge in 2D gets a depth.
    for (std::size_t k = 0; k < points.size(); ++k)
      points[k][2] = (k < 3 ? -1 : k < 6 ? 0.5 : 1) * points[0].distance(points[2]);
  double least = std::numeric_limits<double>::infinity();
  for (const std::size_t first : {0, 1, 3, 4})
    for (const std::size_t corner : {first, first + 4}) {
      Matrix3 edges;
      edges[0] = points[first + 1] - points[corner];
      edges[1] = points[first + 3] - points[corner];
      edges[2] = -direction;
      if (std::abs(determinant(edges)) <= roundoff * edges[0].norm() * edges[1].norm())
        continue;
      const Vector3 at = (from - points[corner]) * invert(edges);
      if (std::min({at[0], at[1], 1 - at[0] - at[1], at[2] / edges[0].norm()}) > -roundoff)
        least = std::min(least, at[2]);
    }
  return least;
}

/// Gauss-Newton on the unit square.
PatchPoint closest_point(const Patch &patch, const Point3 &from) {
  std::array<double, 2> at{0.5, 0.5};
  PatchPoint best(patch, at);
  for (unsigned int iteration = 0; iteration < 20; ++iteration) {
    const PatchPoint here(patch, at);
    if (here.position.distance_square(from) < best.position.distance_square(from))
      best = here;
    const auto &[s, t] = here.tangents;
    const double floor = 1e-10 * (s * s + t * t);
    const std::array<double, 2> metric{s * s + floor, t * t + floor};
    const double skew = s * t;
    const std::array<double, 2> pull{s * (from - here.position), t * (from - here.position)};

    std::array<double, 2> next = at;
    next[0] += (metric[1] * pull[0] - skew * pull[1]) / (metric[0] * metric[1] - skew * skew);
    next[0] = std::clamp(next[0], 0.0, 1.0);
    for (const unsigned int d : {1U, 0U})
      next[d] =
          std::clamp(at[d] + (pull[d] - skew * (next[1 - d] - at[1 - d])) / metric[d], 0.0, 1.0);
    if (!(std::abs(next[0] - at[0]) + std::abs(next[1] - at[1]) > 1e-10))
      break;
    at = next;
  }
  return best;
}

} // namespace

std::vector<unsigned int> surface_faces(const Space &space, const Conditions &conditions,
                                        unsigned int medium) {
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index) {
    const Face &face = space.faces[index];
    const Cell &cell = space.cells[face.cell];
    if (cell.owned && cell.domain == medium &&
        (face.neighbour_domain == no_index
             ? conditions.is_wall(index,
                                  face_area(CellPositions(space, cell), space.reference(face)))
             : !space.model.domains[face.neighbour_domain].is_medium()))
      faces.push_back(index);
  }
  return faces;
}

Patch make_patch(const Space &space, const Face &face, const double *state) {
  const CellPositions positions(space, space.cells[face.cell], state);
  const ReferenceFace &reference = space.reference(face);
  Patch patch;
  for (unsigned int k = 0; k < patch.points.size(); ++k)
    patch.points[k] = positions.position(reference.patch, k % reference.patch.size());
  const Vector3 area = face_area(positions, reference);
  patch.normal = -area / area.norm();
  patch.solid = space.solid_at(face);
  patch.on_solid = face.neighbour_domain != no_index;
  patch.depth = 0.25 * std::min(patch.size(),
                                face.neighbour_size > 0 ? face.neighbour_size : space.model.extent);
  return patch;
}

dealii::BoundingBox<3> Patch::bounds() const {
  // The Bézier points bound a curved patch; its own points do not.
  std::array<Point3, 9> hull = points;
  for (std::size_t k = 0; k < 3; ++k)
    hull[3 * k + 1] += hull[3 * k + 1] - (hull[3 * k] + hull[3 * k + 2]) / 2;
  for (std::size_t k = 0; k < 3; ++k)
    hull[k + 3] += hull[k + 3] - (hull[k] + hull[k + 6]) / 2;
  dealii::BoundingBox<3> box(hull);

  // A ray must not miss the box of a flat patch by roundoff.
  box.extend(1e-9 * hull[0].distance(hull[8]));
  return box;
}

SurfaceSearch::SurfaceSearch(const std::vector<Patch> &patches)
    : patches(patches), tree(bounds_of_each(patches)) {}

std::optional<SurfaceSearch::Hit> SurfaceSearch::nearest(const Point3 &from, const Filter &accept,
                                                         const Filter &was_behind) const {
  std::optional<Hit> best;

  // Ask for more boxes until the farthest of them is beyond the best point.
  for (std::size_t count = 8;; count *= 4) {
    const auto candidates =
        tree.nearest(from, count, [&](unsigned int index) { return accept(patches[index]); });
    for (const auto &[bound, index] : candidates) {
      if (best && bound >= std::abs(best->distance))
        return best;
      const Patch &patch = patches[index];
      const PatchPoint foot = closest_point(patch, from);
      const Point3 &point = foot.position;
      const double distance = from.distance(point);
      const bool behind = (from - point) * patch.normal < -0.7 * distance;

      // Far behind a face is the other side of a solid, not a penetration.
      const bool counts = !behind || distance < patch.depth ||
                          (was_behind && !was_behind(patch) && foot.is_foot_of(from));
      if (counts && (!best || distance < std::abs(best->distance)))
        best = Hit{point, &patch, behind ? -distance : distance, foot.is_foot_of(from)};
    }
    if (candidates.size() < count)
      return best;
  }
}

std::optional<SurfaceSearch::Hit> SurfaceSearch::opposite(const Point3 &from, const Vector3 &normal,
                                                          bool on_solid,
                                                          const Filter &was_behind) const {
  const auto is_opposite = [&](const Patch &patch) {
    // A patch that holds the point itself is a neighbour round a corner.
    const auto holds_point = [&](const Point3 &point) {
      return point.distance_square(from) < 1e-26 * patch.depth * patch.depth;
    };
    return (on_solid || patch.on_solid) && patch.normal * normal < facing_cosine &&
           ((from - patch.points[4]) * patch.normal >
                -patch.depth - patch.points[0].distance(patch.points[8]) ||
            (was_behind && !was_behind(patch))) &&
           std::none_of(patch.points.begin(), patch.points.end(), holds_point);
  };
  return nearest(from, is_opposite, was_behind);
}

std::optional<SurfaceSearch::Hit>
SurfaceSearch::ahead_of(const Point3 &from, const Vector3 &direction, const Patch *start) const {
  std::optional<Hit> first;
  for (const unsigned int index : tree.meeting(Slabs::along(from, direction))) {
    const Patch &patch = patches[index];
    const double distance = distance_along(patch, from, direction);
    if (&patch != start &&
        distance < (first ? first->distance : std::numeric_limits<double>::infinity()))
      first = Hit{from + distance * direction, &patch, distance};
  }
  return first;
}

GapShape SurfaceSearch::Crossing::shape() const {
  const Vector3 across = far.point - near.point;
  return GapShape{across / across.norm(), std::abs(near.distance) + std::abs(far.distance)};
}

std::optional<SurfaceSearch::Crossing> SurfaceSearch::gap_through(const Point3 &point) const {
  const auto near = nearest(point, [](const Patch &patch) { return patch.on_solid; });
  const auto far = near ? opposite(point, near->patch->normal, true) : std::nullopt;
  return far ? std::optional(Crossing{*near, *far}) : std::nullopt;
}

} // namespace tertium
