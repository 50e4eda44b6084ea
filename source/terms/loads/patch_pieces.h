#pragma once

#include "base/formulas/formula_bounds.h"
#include "model/loads/load.h"

namespace tertium {

/// A part of a cell or face, as the image of a box in the unit cube of 1 to 3 dimensions.
class PatchPiece {
public:
  using Net = std::array<Point3, 27>;

  /// The whole, from its positions at the coordinates 0, ½ and 1, of which the first runs fastest.
  /// The map must be at most quadratic in each coordinate.
  PatchPiece(unsigned int dimension, const Net &positions);

  std::array<PatchPiece, 2> halves(unsigned int direction) const;

  /// At the piece's own coordinates, which run from 0 to 1.
  Point3 position(const Point3 &own) const;

  /// Holds all of it, but for roundoff. So a jump along its border is not inside.
  FormulaBounds::Box box(double time) const;

  /// How far the coordinates in @p variables change along @p direction.
  double reach(unsigned int direction, const FormulaBounds::Variables &variables) const;

  /// Its share of the unit cube.
  double share() const { return sides[0] * sides[1] * sides[2]; }

  unsigned int dimension;
  Point3 corner, sides{1, 1, 1}; ///< Of its box in the unit cube.

private:
  /// Calls @p visit with the three control points of each line of the net along @p direction.
  template <typename Points, typename Visit>
  void for_each_line(Points &points, unsigned int direction, const Visit &visit) const;

  Net net; // Bézier's control points
  double roundoff = 0;
};

/// A load at one time.
struct LoadAt {
  const Load *load;
  double time;
};

/// The error that is aimed for in a load's integral, over the integral of its size.
constexpr double load_integral_tolerance = 1e-4;

/// How well pieces resolve a load. Both are integrals over the unit cube.
struct Resolution {
  double size = 0;  ///< That of the load's absolute value.
  double doubt = 0; ///< What they may miss, if the errors of the pieces are unrelated.
};

/// Halves @p pieces until a Gauss rule on each misses nothing of @p load that counts against its
/// size there and its @p mean_size elsewhere, or until there are too many.
Resolution resolve_load(const LoadAt &load, double mean_size, std::vector<PatchPiece> &pieces);

} // namespace tertium
