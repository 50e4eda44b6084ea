#pragma once

#include "mesh/cell_shape.h"
#include "mesh/distribution/mesh_share.h"

namespace tertium {

/// Relates points of refined cells to the curved geometry and the face groups of the Mesh cells
/// that they came from. Those go by their places among the sources, which must outlive this.
class SourceGeometry {
public:
  SourceGeometry(const SourceCells &sources, unsigned int refinements);

  bool is_curved(unsigned int cell) const { return curved[cell]; }

  /// The vector from @p point in the straight-sided @p cell to its place in the curved one.
  Coordinates bulge(unsigned int cell, const Coordinates &point) const;

  bool touches_face_group(unsigned int cell) const { return has_groups[cell]; }

  /// The groups of the face of @p cell in which a refined face with this centre lies, if any.
  std::vector<unsigned int> face_groups(unsigned int cell, const Coordinates &centre) const;

private:
  using Membership = SourceCells::Membership;

  const Mesh &mesh;
  const std::vector<Membership> &memberships;
  double face_tolerance;
  std::vector<bool> curved;
  std::vector<bool> has_groups;
};

} // namespace tertium
