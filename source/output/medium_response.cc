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
  const std::array<ModuliSelection, MediumResponse::n_parts> selections{
      {{response.medium, true},
       {response.medium, false, domain.chose_coupling, domain.chose_gradient},
       {response.medium, false, !domain.chose_coupling, !domain.chose_gradient}}};

  Sensitivity sum{Vector(system.space.partition), Vector(system.space.partition),
                  std::vector<Resultant>(model.boundaries.size() + model.extensions.size())};
  for (std::size_t part = 0; part < selections.size(); ++part) {
    const ModuliSelection &selection = selections[part];
    if (!selection.stiffness && !selection.coupling && !selection.gradient)
      continue;
    const Sensitivity own = find_sensitivity(system, solver, x, forces, selection);
    response.parts[part] = changes_of(own, system.space, solids, response.surface);
    sum.state += own.state;
    sum.medium_forces += own.medium_forces;
    for (std::size_t boundary = 0; boundary < sum.resultants.size(); ++boundary)
      for (std::size_t c = 0; c < sum.resultants[boundary].size(); ++c)
        sum.resultants[boundary][c] += own.resultants[boundary][c];
  }
  return sum;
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
