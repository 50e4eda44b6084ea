#pragma once

#include "contact/contact_system.h"
#include "solver/linear/linear_solver.h"

namespace tertium {

/// Some of one medium's moduli.
struct ModuliSelection {
  unsigned int medium = 0;
  bool stiffness = false;
  bool coupling = false;
  bool gradient = false;
};

/// The derivatives of a solution by the logarithm of some moduli, scaled together.
struct Sensitivity {
  Vector state;
  MediumForces medium_forces; ///< With its heat flows.
  std::vector<Resultant> resultants;
};

/// The change of the solution @p x and of its resultants, if @p forces were added to the residual.
/// None if the linear solve fails. Collective.
std::optional<Sensitivity> find_effect(ContactSystem &system, LinearSolver &solver, const Vector &x,
                                       Vector forces, double tolerance);

/// It takes one linear solve with the exact tangent at @p x. @p forces are the medium's there.
/// If it @p gives_shares_only, multigrid stops early. Throws RunError if the solve fails.
/// Collective.
Sensitivity find_sensitivity(ContactSystem &system, LinearSolver &solver, const Vector &x,
                             const MediumForces &forces, const ModuliSelection &selection,
                             bool gives_shares_only);

} // namespace tertium
