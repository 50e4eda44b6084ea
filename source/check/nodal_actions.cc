#include "check/nodal_actions.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

Vector unclaimed_reactions(const ContactSystem &system) {
  const Space &space = system.space;
  const Conditions &conditions = system.conditions;
  Vector reactions = system.residual().value;
  for (unsigned int row = 0; row < reactions.locally_owned_size(); ++row)
    reactions.local_element(row) *= conditions.is_prescribed[row] ? 1 : 0;
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    reactions.local_element(space.dof(space.nodes[entry.node], entry.component)) = 0;
  for (const unsigned int follower : conditions.constraints().followers())
    reactions.local_element(follower) = 0;
  return reactions;
}

} // namespace

NodalActions::NodalActions(ContactSystem &system, const Vector &x)
    : applied(system.space.partition), volume(applied), inertia(applied),
      reactions(system.conditions.constraints().nodal_reactions(system.residual().value,
                                                                system.conditions.is_prescribed)),
      media(applied), friction(system.friction.heat_flows()), storage(applied),
      unclaimed(unclaimed_reactions(system)) {
  const Space &space = system.space;
  const Model &model = space.model;
  for (unsigned int source = 0; source < model.n_sources(); ++source)
    system.add_applied(source, x, applied);
  const WithGhosts state(x);
  collectively(space.communicator, [&] {
    for (unsigned int domain = 0; domain < model.domains.size(); ++domain)
      system.loads.for_each_volume_share(domain, state.values(), sink_into(space, volume));
  });
  for (const BodyTerm *term : system.body_terms)
    term->add_applied(inertia);
  for (const auto &[index, medium] : system.media)
    media -= system.medium_forces(state.vector, index, system.moduli(index)).nodal;
  system.loads.for_each_fading_share(no_index, sink_into(space, media));
  friction -= system.friction.forces();

  // Only the equations know the rate of storage. Its integral over time has a check of its own.
  const Range temperatures = space.owned_ranges[temperature_field];
  for (unsigned int row = temperatures.begin; row < temperatures.end && model.transient; ++row) {
    double taken_up =
        system.conditions.is_prescribed[row] ? 0 : system.residual().value.local_element(row);
    for (const Vector *actions : all())
      taken_up += actions->local_element(row);
    storage.local_element(row) = -taken_up;
  }
}

} // namespace tertium
