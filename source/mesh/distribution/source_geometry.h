#pragma once

#include "mesh/cell_shape.h"

namespace tertium {

/// Relates points of refined cells to the curved geometry and the face groups of the Mesh cells
/// that they came from. The Mesh must outlive this.
class SourceGeometry {
public:
  SourceGeometry(const Mesh &mesh, unsigned int refinements);

  bool is_curved(unsigned int cell) const { return curved[cell]; }

  /// The vector from @p point in the straight-sided @p cell to its place in the curved one.
  Coordinates bulge(unsigned int cell, const Coordinates &point) const;

  bool touches_face_group(unsigned int cell) const { return has_groups[cell]; }

  /// The groups of the face of @p cell in which a refined face with this centre lies, if any.
  std::vector<unsigned int> face_groups(unsigned int cell, const Coordinates &centre) const;

private:
  struct Membership {
    unsigned int cell;
    unsigned int group;
    unsigned int face;
  };

  const Mesh &mesh;
  double face_tolerance;
  std::vector<bool> curved;
  std::vector<bool> has_groups;
  std::vector<Membership> memberships; ///< Sorted by cell, then by group.
};

} // namespace tertium
