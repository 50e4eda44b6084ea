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
