#pragma once

#include <tertium/material/regularization.h>

#include <vector>

namespace tertium {

/// The media's present moduli, and the changes to the tangent that steer Newton's method. The
/// barrier sets them, and the assembler reads them.
struct Steering {
  struct OfDomain {
    double law_scale = 1; ///< As in PointConditions.
    RegularizationModuli moduli;
  };
  struct OfMediumPoint {
    double tangent_weight = 1;
    double damping = 0; ///< Its own addition to the shift.
  };

  std::vector<OfDomain> domains;
  std::vector<OfMediumPoint> points;
  std::vector<double> solid_dampings; ///< The same addition for solids, by cell.

  /// By cell, whether a local solve takes it in. Empty outside such a solve.
  std::vector<bool> focus;
  bool skips(unsigned int cell) const { return !focus.empty() && !focus[cell]; }

  double shift = 0;
  double least_stress = 0;
};

} // namespace tertium
