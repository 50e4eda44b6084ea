#include "simulation/load_steps/load_step_start.h"

#include "base/parallel/collective.h"
#include "terms/transfer.h"

namespace tertium {
namespace {

/// A boundary or an extension.
struct ForceSource {
  std::string title;
  During during;
};

std::vector<ForceSource> sources_of(const Model &model) {
  std::vector<ForceSource> sources;
  for (const Boundary &boundary : model.boundaries)
    sources.push_back({"Boundary " + boundary.name, boundary.during});
  for (const ExtensionEntry &extension : model.extensions)
    sources.push_back({"Extension " + extension.name, extension.during});
  return sources;
}

std::string title_of_medium(const Domain &medium) {
  return "Third medium " + medium.name;
}

/// Where a support has taken over, all of the force is its reaction.
void drop_supported(const Conditions &conditions, Vector &forces) {
  for (unsigned int row = 0; row < forces.locally_owned_size(); ++row)
    forces.local_element(row) *= conditions.is_given(row) ? 0 : 1;
}

} // namespace

void LoadStepStart::record(ContactSystem &system, const Vector &x) {
  state = x;
  memories = system.memories();
  forces.clear();
  const std::vector<ForceSource> sources = sources_of(system.space.model);
  for (unsigned int source = 0; source < sources.size(); ++source)
    forces[sources[source].title] = system.forces_of(source, x);
  for (const Connection *connection : system.connections)
    for (const Bond &bond : system.space.model.bonds)
      if (bond.title == connection->title) {
        Vector &applied = forces[bond.title] =
            system.conditions.constraints().reactions_of(*connection, system.residual().value);
        connection->add_applied(x, applied);
      }
  const WithGhosts known(x);
  for (const auto &[index, medium] : system.media) {
    if (!medium->domain.is_meshed)
      continue;
    Vector &applied = forces[title_of_medium(medium->domain)] = Vector(system.space.partition);
    applied -= system.medium_forces(known.vector, index, system.moduli(index)).nodal;
    if (medium->domain.friction.law)
      applied -= system.friction.forces_of(index).nodal;
  }
}

void LoadStepStart::select_fading(const ContactSystem &system, const LoadSteps &load_steps) {
  const Space &space = system.space;
  const Vector x = ghosted_on(space.partition, state.value());
  std::map<std::string, Vector> fading;
  if (!load_steps.all[load_steps.present].fades)
    forces.clear();
  const std::vector<ForceSource> sources = sources_of(space.model);
  for (unsigned int source = 0; source < sources.size(); ++source) {
    const auto &[title, during] = sources[source];
    if (during.has_ended_in(load_steps.present) && forces.count(title) > 0) {
      drop_supported(system.conditions, fading[title] = forces[title]);
    } else if (during.begins_in(load_steps.present)) {
      // Convection and users' terms hold nothing back themselves, so their opposite fades.
      Vector &opposite = fading[title] = Vector(space.partition);
      collectively(space.communicator,
                   [&] { system.for_each_share(source, x, sink_into(space, opposite)); });
      opposite *= -1;
    }
  }
  for (const Domain &domain : space.model.domains)
    if (const std::string title = title_of_medium(domain);
        domain.during.has_ended_in(load_steps.present) && space.model.is_suspended(domain) &&
        forces.count(title) > 0)
      fading[title] = forces[title];
  for (const Bond &bond : space.model.bonds)
    if (bond.during.has_ended_in(load_steps.present) && forces.count(bond.title) > 0)
      fading[bond.title] = forces[bond.title];
  forces = std::move(fading);
  time = space.model.start_time;
}

void LoadStepStart::start_supports(ContactSystem &system) const {
  if (state)
    system.start_supports_from(*state, memories);
}

void LoadStepStart::let_forces_fade(ContactSystem &system) const {
  const std::vector<ForceSource> sources = sources_of(system.space.model);
  for (const auto &entry : forces) {
    const auto found = std::find_if(sources.begin(), sources.end(), [&](const ForceSource &source) {
      return source.title == entry.first;
    });
    system.loads.let_fade(found == sources.end() ? no_index : found - sources.begin(),
                          entry.second);
  }
}

LoadStepStart LoadStepStart::transferred(const DiscreteSystem &from,
                                         const DiscreteSystem &to) const {
  const auto transferred_state = [&](const Vector &x) {
    const Vector known = copied_to(from.space.partition, x);
    return transfer_states(from, {known, known, known}, to)[0];
  };
  LoadStepStart moved{time, {}, memories, {}, {}};
  if (state)
    moved.state = transferred_state(*state);
  for (const auto &[title, x] : bonding)
    moved.bonding[title] = transferred_state(x);
  for (const auto &[title, nodal] : forces)
    moved.forces[title] = transfer_forces(from, nodal, to);
  return moved;
}

} // namespace tertium
