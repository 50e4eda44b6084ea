#pragma once

#include "discretization/contact_system.h"

namespace tertium {

/// What the cells of the meshed media do in the state @p x, in which the skin has these
/// @p positions. Collective.
SolvedGaps measure_gap_cells(ContactSystem &system, const Vector &x, const Positions &positions);

/// Gives the cells of the meshed media the shapes that they were meshed with, but with these
/// @p gaps. Their ties then do not hold, and Newton's method pulls them in. @p x must be the state
/// that they were meshed for.
void open_gap_cells(const Space &space, const std::vector<double> &gaps, Vector &x);

/// Carries states and history from one meshing of a model's media to another. The solids keep their
/// ranks, so nothing is interpolated or sent.
class RemeshingTransfer {
public:
  RemeshingTransfer(const ContactSystem &from, ContactSystem &to);

  /// The new cells follow their ties. Collective.
  Vector carried(const Vector &x) const;

private:
  const ContactSystem &to;
  std::vector<std::pair<unsigned int, unsigned int>> dofs; // owned, old and new
};

} // namespace tertium
