#include "contact/estimate/medium_response.h"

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
                             const Vector &x, const MediumForces &forces,
                             MediumResponse &response) {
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
        changes_of(own, system.space, solids, *response.surface);
    rest.state -= own.state;
    rest.medium_forces.add(-1, own.medium_forces);
    for (std::size_t place = 0; place < rest.resultants.size(); ++place)
      for (std::size_t c = 0; c < rest.resultants[place].size(); ++c)
        rest.resultants[place][c] -= own.resultants[place][c];
  }
  response.parts[MediumResponse::stiffness] =
      changes_of(rest, system.space, solids, *response.surface);
  return joint;
}

} // namespace

std::list<MediumResponse> find_responses(ContactSystem &system, LinearSolver &solver,
                                         const Bodies &solids, const Vector &x) {
  const Space &space = system.space;
  const Vector state = ghosted_on(space.partition, x);

  std::list<MediumResponse> responses;
  std::vector<Sensitivity> joints;
  Vector all_motion(space.partition);
  for (const auto &[index, medium] : system.media) {
    MediumResponse &response = responses.emplace_back();
    response.medium = index;
    response.surface = medium->surface(state);
    const MediumForces forces = system.medium_forces(state, index, system.moduli(index));
    Sensitivity &joint =
        joints.emplace_back(respond_by_parts(system, solver, solids, x, forces, response));
    response.joint = changes_of(joint, space, solids, *response.surface);
    response.vertices.forces = response.surface->lump(forces);
    if (medium->domain.friction.law)
      response.friction = response.surface->lump(system.friction.forces_of(index));
    response.vertices.jacobians = medium->jacobians_on(*response.surface, state);
    response.least_jacobian = medium->least_jacobian(state);
    response.stored_energy = system.body_terms.empty() ? 0 : medium->stored_energy(state);
    all_motion += joint.state;

    // From here on, the forces that last.
    joint.medium_forces.scale(-1);
    joint.medium_forces.add(1, forces);
  }

  // A force lasts only if it stays as the other media soften too.
  auto joint = joints.begin();
  for (MediumResponse &response : responses) {
    joint->state -= all_motion;
    if (responses.size() > 1)
      joint->medium_forces.add(
          1,
          system.medium(response.medium).change_of_forces(state, WithGhosts(joint->state).vector));
    response.vertices.lasting_forces = response.surface->lump(joint++->medium_forces);
    response.vertices.motions = response.surface->sample(all_motion);
  }
  return responses;
}

} // namespace tertium
