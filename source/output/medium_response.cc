#include "output/medium_response.h"

namespace tertium {
namespace {

ResultChanges changes_of(const Sensitivity &sensitivity, const Space &space, const Bodies &solids,
                         const MediumSurface &surface) {
  Vector held = sensitivity.state;
  solids.remove_free_motions(held);
  return {largest_on_solids(space, solids, held), sensitivity.resultants,
          surface.lump(sensitivity.medium_forces), surface.sample(sensitivity.state)};
}

/// Fills in the parts, and returns their sum.
Sensitivity respond_by_parts(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                             const Vector &x, const Vector &forces, MediumResponse &response) {
  const Model &model = system.space.model;
  const Domain &domain = model.domains[response.medium];
  const unsigned int medium = response.medium;
  const Sensitivity joint =
      find_sensitivity(system, solver, x, forces, {medium, true, true, true}, false);

  // The assessment takes a regularization's own effect at face value only where there is no heat.
  Sensitivity rest = joint;
  for (const bool is_chosen : {true, false}) {
    const ModuliSelection selection{medium, false, domain.chose_coupling == is_chosen,
                                    domain.chose_gradient == is_chosen};
    if (domain.is_meshed || (!selection.coupling && !selection.gradient))
      continue;
    const Sensitivity own = find_sensitivity(system, solver, x, forces, selection, model.thermal);
    response.parts[is_chosen ? MediumResponse::chosen_regularization
                             : MediumResponse::set_regularization] =
        changes_of(own, system.space, solids, response.surface);
    rest.state -= own.state;
    rest.medium_forces -= own.medium_forces;
    for (std::size_t place = 0; place < rest.resultants.size(); ++place)
      for (std::size_t c = 0; c < rest.resultants[place].size(); ++c)
        rest.resultants[place][c] -= own.resultants[place][c];
  }
  response.parts[MediumResponse::stiffness] =
      changes_of(rest, system.space, solids, response.surface);
  return joint;
}

void measure_jacobians(ContactSystem &system, const double *state, MediumResponse &response) {
  const Space &space = system.space;
  Vector jacobians(space.partition);
  jacobians = 1;
  double least = 1;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (cell.domain != response.medium)
      continue;
    const double J = system.assembler.least_jacobian(index, state);
    least = std::min(least, J);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      if (const Node &node = space.node(cell, a); space.owns(node)) {
        double &entry = jacobians.local_element(node.dofs[temperature_field]);
        entry = std::min(entry, J);
      }
  }
  response.vertices.jacobians = response.surface.sample(jacobians);
  for (std::size_t v = 0; v < response.surface.vertices.size() && response.surface.is_meshed; ++v)
    response.vertices.jacobians[v].scalar =
        response.surface.vertices[v].clearance / system.points.least_gap(response.medium);
  response.least_jacobian = dealii::Utilities::MPI::min(least, space.communicator);
}

} // namespace

std::list<MediumResponse> find_responses(ContactSystem &system, LinearSolver &solver,
                                         const Bodies &solids, const Vector &x) {
  const Space &space = system.space;
  Vector ghosted = x;
  ghosted.update_ghost_values();
  const double *state = ghosted.begin();

  std::list<MediumResponse> responses;
  std::vector<Sensitivity> joints;
  Vector all_motion(space.partition);
  for (unsigned int medium = 0; medium < space.model.domains.size(); ++medium) {
    if (!space.model.domains[medium].is_medium())
      continue;
    MediumResponse &response = responses.emplace_back(system, state, medium);
    const Vector forces = system.medium_forces(state, medium, system.moduli(medium));
    Sensitivity &joint =
        joints.emplace_back(respond_by_parts(system, solver, solids, x, forces, response));
    response.joint = changes_of(joint, space, solids, response.surface);
    response.vertices.forces = response.surface.lump(forces);
    if (space.model.domains[medium].friction.law)
      response.friction = response.surface.lump(system.friction.forces_of(medium));
    measure_jacobians(system, state, response);
    all_motion += joint.state;
    joint.medium_forces.sadd(-1, 1, forces); // From here on, the forces that last.
  }

  // A force lasts only if it stays as the other media soften too.
  auto joint = joints.begin();
  for (MediumResponse &response : responses) {
    joint->state -= all_motion;
    if (responses.size() > 1)
      joint->medium_forces +=
          system.assembler.derivative(state, WithGhosts(joint->state).values(), response.medium);
    response.vertices.lasting_forces = response.surface.lump(joint++->medium_forces);
    response.vertices.motions = response.surface.sample(all_motion);
  }
  return responses;
}

} // namespace tertium
