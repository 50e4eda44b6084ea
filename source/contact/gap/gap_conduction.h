#pragma once

#include "contact/gap/gap_geometry.h"
#include "contact/gap/gap_law.h"

namespace tertium {

/// The conduction through one cell of a meshed medium, whose gap and pressure are those of a line.
class GapConduction {
public:
  using Values = GapPoint::Values;

  /// Throws PropertyOutOfRange.
  GapConduction(const GapPoint &point, const Material &medium, const GapShape &initial,
                const GapLaw::Line &line, const Values &variables);

  /// Adds the heat flows to those on the variables.
  void add_flows(Values &flows) const;

  /// Adds their derivative, given that of the gap.
  void add_stiffness(const Values &gap_rate, Couplings::Stiffness &stiffness) const;

  Vector3 heat_flux() const;

  /// Across the gap, per area.
  double conductance() const { return k.value / (stretch * point.cell.height); }

  /// The one with which the linear model's heat would flow, once the gap has grown by @p opening
  /// and the temperature's jump across it from @p jump by @p rise.
  double conductance_after(double opening, double jump, double rise) const;

private:
  /// J C⁻¹ times a @p vector.
  Vector3 pulled_back(const Vector3 &vector) const;

  const GapPoint &point;
  const Vector3 &normal;
  const double stretch; // across the gap
  Vector3 gradient;     // of the temperature, in the stress-free cell
  Conductivity k;
};

} // namespace tertium
