#pragma once

#include "discretization/constraints/conditions.h"

namespace tertium {

/// The place where one surface has gone furthest through another.
struct Overlap {
  double depth = 0;
  double cell_size = 0; ///< There.
  Point3 place;         ///< In the undeformed mesh.

  /// Whether it is beyond what coarse faces cause between their quadrature points, in a state
  /// whose largest displacement is @p motion.
  bool passes_through(double motion) const;
};

using CellPairFilter = std::function<bool(unsigned int, unsigned int)>;

/// Finds solids that have come to lie inside each other or themselves, whether or not a medium is
/// between them. @p state holds owned and ghost values. A meshed medium lies on the @p tied_faces,
/// which index Space::faces. It leaves out the faces on seams, and two pieces of the mesh
/// that @p may_pass. Collective.
Overlap find_solid_overlap(const Space &space, const Conditions &conditions, const double *state,
                           const std::vector<unsigned int> &tied_faces,
                           const CellPairFilter &may_pass);

/// Finds a surface of @p medium that stood squarely before another in the state @p earlier, and is
/// now behind it with nothing opposite. It may have gone through it or round it. Collective.
Overlap find_leap(const Space &space, const Conditions &conditions, unsigned int medium,
                  const double *earlier, const double *state);

} // namespace tertium
