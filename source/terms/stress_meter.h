#pragma once

#include "terms/discrete_system.h"

namespace tertium {

/// Those of all solids in one state.
struct StressTotals {
  double stress = 0;       ///< The largest von Mises stress.
  double elastic_work = 0; ///< Twice the energy of the stresses.
  double strain_work = 0;  ///< That or, if it is more, of the stresses along the whole strains.

  std::vector<double> elastic_work_by_piece;
};

/// Sums up the solids' stresses. That takes half as long as an assembly, and several checks ask for
/// the same state, so it remembers the last one.
class StressMeter {
public:
  explicit StressMeter(DiscreteSystem &system) : system(system) {}

  /// Collective.
  const StressTotals &measure(const Vector &x);

  /// What the solids have stored elastically, also at large strain. Collective.
  double strain_energy(const Vector &x);

private:
  DiscreteSystem &system;
  std::optional<std::size_t> known_revision; // of the system
  std::vector<double> known_state;
  StressTotals totals;
};

} // namespace tertium
