#pragma once

#include "contact/medium/gap_sides.h"
#include "contact/medium/medium.h"
#include "terms/equation_term.h"

namespace tertium {

/// Grey radiation between the faces that lie opposite each other across one medium.
class Radiation : public EquationTerm {
public:
  /// Adds its heat flows in a @p state, which has its ghost values. Collective.
  virtual void add_flows(const Vector &state, MediumForces &forces) const = 0;

  /// A sentence if the gap is too wide for that, or else an empty one. Collective.
  std::string describe_wide_gap() const;

protected:
  Radiation(const Space &space, const Medium &medium) : space(space), medium(medium) {}

  /// A point of the medium between two faces that radiate.
  struct Exchange {
    std::size_t cell;
    unsigned int point;
    bool is_owned;
    double area, section; ///< The second is per unit of depth.
    double true_width;

    // add() sets these.
    double conductance = 0; ///< Per area and θ⁴.
    double width = 0;
    double area_ratio = 0; ///< Of the smaller face to the larger.
  };

  /// Unless one of the sides of its @p gap does not radiate.
  void add(Exchange exchange, const GapSides &gap);

  /// θ⁴ at a @p temperature, and its slope for the tangent.
  double emitted(double temperature) const;
  double steered_slope(const Exchange &exchange, double temperature) const;

  const Space &space;
  const Medium &medium;
  std::vector<Exchange> exchanges;
};

} // namespace tertium
