#pragma once

#include "contact/estimate/gap_work.h"
#include "contact/estimate/sensitivity.h"
#include "contact/estimate/state_scales.h"

#include <list>

namespace tertium {

/// How the results move with the logarithm of some of a medium's moduli.
struct ResultChanges {
  LargestValues on_solids; ///< Without the motions that no support resists.
  std::vector<Resultant> resultants;
  std::vector<MediumSurface::Values> forces, motions; ///< At the medium's vertices.
};

/// One medium in a solved state, and how that state depends on it.
struct MediumResponse {
  enum Part { stiffness, chosen_regularization, set_regularization, n_parts };

  unsigned int medium = 0;
  std::unique_ptr<const MediumSurface> surface;
  VertexStates vertices;
  std::vector<MediumSurface::Values> friction; ///< Its forces. Empty without any.
  double least_jacobian = 1;
  double stored_energy = 0; ///< Only with inertia.

  ResultChanges joint; ///< With all its moduli together.
  std::array<std::optional<ResultChanges>, n_parts> parts;
};

/// It takes two linear solves for each medium, with the exact tangent at @p x. Collective.
std::list<MediumResponse> find_responses(ContactSystem &system, LinearSolver &solver,
                                         const Bodies &solids, const Vector &x);

} // namespace tertium
