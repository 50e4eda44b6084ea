#pragma once

#include <functional>

namespace tertium {

/// The heat that a closed cell passes may be what opens it. The solution then lies between the two
/// states, in the narrow range of gaps where the conductance falls off: Barber's imperfect contact.
/// Whole steps leap over that. So a cell that is pulled open twice gets its conductance as an
/// unknown of its own, and is linearized at the gap that belongs to it.
class ImperfectContact {
public:
  /// The cell's conductance as a function of its gap.
  using Curve = std::function<double(double)>;

  /// A step has pulled the cell open from the gap @p closed. It is clearly open at @p open.
  void pull_open(double closed, double open, const Curve &conductance);

  bool is_active() const { return expected > 0; }

  /// Takes what a step of an active cell predicts. Beyond either state, the cell is left to that.
  void expect(double predicted, const Curve &conductance);

  /// Where to linearize an active cell that would else be linearized at @p gap.
  double gap_for(double gap, const Curve &conductance) const;

private:
  bool lies_between(double value, const Curve &conductance) const {
    return conductance(open_gap) < value && value < conductance(closed_gap);
  }

  unsigned int openings = 0;
  double closed_gap = 0, open_gap = 0;
  double expected = 0; // conductance
};

} // namespace tertium
