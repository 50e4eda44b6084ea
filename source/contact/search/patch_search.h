#pragma once

#include "contact/search/box_tree.h"
#include "discretization/constraints/conditions.h"

#include <optional>

namespace tertium {

/// A face as a biquadratic patch, which is exact for all our elements. In 2D the second direction
/// is constant.
struct Patch {
  std::array<Point3, 9> points;
  Vector3 normal;   ///< At the centre, of length 1, into the medium.
  double depth = 0; ///< How far behind it a point may lie and still count as penetrating it.
  bool on_solid = false;
  bool is_tied = false; ///< To a meshed medium.
  bool is_on_seam = false;
  unsigned int solid = no_index; ///< As in Space::solid_at().

  double size() const { return points[0].distance(points[2]); }
  dealii::BoundingBox<3> bounds() const;
};

/// The faces of this rank's cells of @p medium that others can press on: those shared with a solid,
/// and walls, whose motion across them is prescribed. Indices into Space::faces.
std::vector<unsigned int> surface_faces(const Space &space, const Conditions &conditions,
                                        unsigned int medium);

/// One of those faces, deformed by @p state if that is given.
Patch make_patch(const Space &space, const Face &face, const double *state);

/// Finds the nearest points on the surfaces around a medium.
class SurfaceSearch {
public:
  struct Hit {
    Point3 point;
    const Patch *patch;
    double distance;       ///< Negative behind the patch.
    bool is_square = true; ///< It lies along the patch's normal, and not off its edge.
  };

  /// Surfaces face each other if the product of their normals is below this.
  static constexpr double facing_cosine = -0.5;

  /// @p patches must outlive this.
  explicit SurfaceSearch(const std::vector<Patch> &patches);

  using Filter = std::function<bool(const Patch &)>;

  /// The nearest point on a patch that @p accept takes. A point deep behind a patch has passed
  /// through it only if @p was_behind is given, and says that it was not there from the start.
  std::optional<Hit> nearest(const Point3 &from, const Filter &accept,
                             const Filter &was_behind = {}) const;

  /// The nearest point on a patch that faces a surface with this @p normal. Two walls never face
  /// each other, so @p on_solid says which kind that surface is.
  std::optional<Hit> opposite(const Point3 &from, const Vector3 &normal, bool on_solid,
                              const Filter &was_behind = {}) const;

  /// Where a ray first meets a patch other than @p start.
  std::optional<Hit> ahead_of(const Point3 &from, const Vector3 &direction,
                              const Patch *start) const;

  struct Crossing {
    Hit near, far;

    GapShape shape() const;
  };

  /// The narrowest gap through a point of the medium.
  std::optional<Crossing> gap_through(const Point3 &point) const;

private:
  const std::vector<Patch> &patches;
  const BoxTree tree;
};

} // namespace tertium
