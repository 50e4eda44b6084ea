#include "contact/friction/friction.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

Matrix3 coupled_stress(const FrictionResponse &response, const PointChange &change) {
  Matrix3 stress;
  for (unsigned int a = 0; a < 9; ++a)
    stress[a / 3][a % 3] = response.coupling[a / 3][a % 3] * change;
  return stress;
}

/// Gives the @p fresh sites the tractions that Newton's method has reached at the @p old ones.
void pass_on_predictions(const FrictionSites &old, FrictionSites &fresh, MPI_Comm communicator) {
  using Key = FrictionMemory::Contact::Key;
  std::vector<std::pair<Key, Vector3>> own;
  for (const FrictionSite &site : old.all)
    if (const FrictionPoint &point = site.point; site.response && site.is_owned)
      own.emplace_back(site.key, point.predicted[0] * point.tangents[0] +
                                     point.predicted[1] * point.tangents[1]);
  const std::vector<std::optional<Vector3>> found = look_up(communicator, own, fresh.keys());
  for (std::size_t k = 0; k < found.size(); ++k)
    if (FrictionPoint &point = fresh.all[k].point; found[k])
      point.predicted = Tangential({*found[k] * point.tangents[0], *found[k] * point.tangents[1]});
}

} // namespace

Friction::Friction(const Space &space) : space(space), reach(space.partition) {
  if (!space.model.has_friction())
    return;
  const std::vector<std::uint64_t> keys = space.node_keys();
  for (std::size_t index = 0; index < keys.size(); ++index)
    if (const Node &node = space.nodes[index]; space.owns(node))
      owned_nodes.emplace_back(keys[index], node.dofs[temperature_field]);
}

void Friction::set_sites(unsigned int medium, std::unique_ptr<FrictionSites> sites) {
  if (is_active()) {
    start(*sites);
    pass_on_predictions(*by_medium.at(medium), *sites, space.communicator);
  }
  by_medium[medium] = std::move(sites);
  std::vector<GlobalDof> temperatures;
  for (const auto &entry : by_medium)
    for (const FrictionSite &site : entry.second->all)
      for (const FrictionSite::Share &share : site.shares)
        temperatures.push_back(share.temperature);
  reach = with_other_ghosts(space.partition, std::move(temperatures));
}

void Friction::recall(FrictionMemory shares) {
  memory = std::move(shares);
  std::vector<std::uint64_t> keys;
  keys.reserve(owned_nodes.size());
  for (const auto &node : owned_nodes)
    keys.push_back(node.first);
  Letters<FrictionMemory::Node> letters;
  for (const FrictionMemory::Node &node : std::exchange(memory.nodes, {}))
    letters.emplace_back(node.key, node);
  for (const auto &delivery : Directory(space.communicator, keys).deliver(letters))
    memory.nodes.push_back(delivery.second);
  std::sort(memory.nodes.begin(), memory.nodes.end(),
            [](const auto &a, const auto &b) { return a.key < b.key; });
}

Vector Friction::from_memory(double FrictionMemory::Node::*entry) const {
  Vector values(space.partition);
  for (const auto &[key, row] : owned_nodes)
    if (const auto found =
            std::partition_point(memory.nodes.begin(), memory.nodes.end(),
                                 [key = key](const auto &node) { return node.key < key; });
        found != memory.nodes.end() && found->key == key)
      values.local_element(row) = (*found).*entry;
  return values;
}

void Friction::begin(const Instant &instant) {
  fault.clear();
  time_step = instant.is_committed ? 0 : instant.step;
  if (!is_active())
    return;
  heat_rate = !space.model.thermal      ? 0
              : instant.rate_factor > 0 ? instant.rate_factor
                                        : 1 / time_step;
  earlier_heat.reinit(space.partition);
  if (instant.rate_memory > 0)
    earlier_heat.equ(instant.rate_memory, from_memory(&FrictionMemory::Node::heat));

  start_state = ghosted_on(space.partition, *instant.start);
  for (const auto &entry : by_medium)
    start(*entry.second);
}

void Friction::start(FrictionSites &sites) const {
  const std::vector<PointChange> states = sites.read(start_state, Reading::state);
  const FrictionMemory::Contacts contacts = memory.contacts_at(space.communicator, sites.keys());
  const std::vector<FrictionSites::Start> starts = sites.starts(start_state, memory, contacts);
  for (std::size_t k = 0; k < states.size(); ++k) {
    FrictionSite &site = sites.all[k];
    const FrictionMemory::Contact *known = contacts.find(site.key);
    site.point.begin(identity_matrix() + states[k].deformation, starts[k].allowed_overlap,
                     starts[k].approach, known != nullptr ? known->direction : Vector3(),
                     (starts[k].inherited_bound + (known != nullptr ? known->bound : 0)) /
                         site.area);

    // The loads of a transient run are there at once, and so is the pressure of a fit.
    site.point.starts_loaded = memory.has_contacts_of_start
                                   ? starts[k].has_moved
                                   : space.model.transient || !memory.work.empty() ||
                                         site.point.start_gap < -space.model.touching_gap();
    site.point.start_tilt = starts[k].tilt;
    site.response.reset();
  }
}

std::optional<FrictionResponse> Friction::respond(const FrictionSites &sites, std::size_t site,
                                                  const PointChange &state, double law_factor,
                                                  bool with_tangent) const {
  const Domain &medium = sites.medium.domain;
  return sites.all[site].point.respond(
      medium.friction, identity_matrix() + state.deformation,
      space.model.thermal ? state.temperature : medium.material.reference_temperature,
      sites.contact(site, state, law_factor), time_step, with_tangent);
}

Vector Friction::spread(const Amount &amount) const {
  Vector sums(reach);
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &) {
    for (const FrictionSite::Share &share : site.shares)
      sums(share.temperature) += amount(site, share);
  });
  Vector owned(space.partition);
  add_to_owners(sums, owned);
  return owned;
}

Vector Friction::heat_of(const std::function<double(const FrictionSite &)> &work) const {
  return spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
    return site.medium.domain.friction.heat_share * share.heat * site.area * work(site);
  });
}

Vector Friction::heat() const {
  return heat_of([](const FrictionSite &site) { return site.response->work; });
}

Vector Friction::heat_flows() const {
  if (heat_rate == 0)
    return Vector(space.partition);
  Vector flows = heat();
  flows -= earlier_heat;
  flows *= heat_rate;
  return flows;
}

bool Friction::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  if (!is_active())
    return true;
  holds_heat = false;
  bool is_in_range = true;
  for (const auto &entry : by_medium) {
    FrictionSites &sites = *entry.second;
    const std::vector<PointChange> states = sites.read(iterate.state, Reading::state);
    collectively(space.communicator, [&] {
      for (std::size_t k = 0; k < states.size(); ++k)
        try {
          sites.all[k].response = respond(sites, k, states[k], 1, true);
        } catch (const PropertyOutOfRange &error) {
          fault = "In " + sites.all[k].medium.domain.title() + ", " + error.what();
          is_in_range = false;
        }
    });
    sites.linearize(residual, tangent);
  }
  if (heat_rate > 0) {
    const Vector flows = heat_flows();

    // While all sticks, the work of the elastic slip gives the heat balance a size.
    const Vector elastic = spread([](const FrictionSite &site, const FrictionSite::Share &share) {
      return std::abs(share.heat) * site.area * site.response->bound * site.response->reach;
    });
    residual.magnitude.add(heat_rate, elastic);
    for (unsigned int row = 0; row < flows.locally_owned_size(); ++row) {
      residual.value.local_element(row) -= flows.local_element(row);
      residual.magnitude.local_element(row) += std::abs(flows.local_element(row));
    }
  }
  return is_in_range;
}

void Friction::add_coupling(const Vector &values, Reading reading, Vector &forces) const {
  std::map<unsigned int, std::vector<PointChange>> changes;
  for (const auto &[medium, sites] : by_medium) {
    const std::vector<PointChange> &own = changes[medium] = sites->read(values, reading);
    std::vector<Matrix3> stresses(own.size());
    for (std::size_t k = 0; k < own.size(); ++k)
      if (const auto &response = sites->all[k].response)
        stresses[k] = coupled_stress(*response, own[k]);
    forces += sites->integrate(stresses).nodal;
  }
  if (heat_rate > 0 && !holds_heat)
    forces.add(-heat_rate, heat_of([&](const FrictionSite &site) {
      const unsigned int medium = site.medium.index;
      return site.response->work_rate * changes[medium][&site - by_medium.at(medium)->all.data()];
    }));
}

bool Friction::add_pending(Vector &forces) const {
  bool has_slack = false;
  for (const auto &entry : by_medium)
    has_slack = has_slack || entry.second->medium.has_slack();
  if (is_active() && has_slack)
    add_coupling(WithGhosts(Vector(space.partition)).vector, Reading::step, forces);
  return false; // Those slacks are the media's.
}

double Friction::energy(const Step &step, const Vector & /*end*/) {
  if (!is_active())
    return 0;
  double work = 0;
  for (const auto &[medium, sites] : by_medium) {
    const std::vector<PointChange> changes = sites->read(step.motion, Reading::step);
    for (std::size_t k = 0; k < changes.size(); ++k) {
      const FrictionSite &site = sites->all[k];
      if (!site.response || !site.is_owned)
        continue;
      const FrictionResponse &response = *site.response;
      const PointChange &change = changes[k];
      const double slope =
          site.point.shape.width *
          scalar_product(response.stress + coupled_stress(response, change), change.deformation);
      work += site.area * (step.length * slope +
                           response.energy_beyond_slope(step.length * response.slip_in(change)));
    }
  }
  return work;
}

double Friction::take_step(const Step &step) {
  if (!is_active())
    return 0;
  for (const auto &[medium, sites] : by_medium) {
    // The points of a drawn medium head for the force of the whole step.
    const double length = sites->medium.domain.is_meshed ? std::min(1.0, step.length) : 1;
    const std::vector<PointChange> changes = sites->read(step.motion, Reading::step);
    for (std::size_t k = 0; k < changes.size(); ++k)
      if (FrictionSite &site = sites->all[k]; site.response)
        site.point.predict(*site.response, changes[k], length);
  }
  return 0;
}

void Friction::drop_predictions() {
  for (const auto &entry : by_medium)
    for (FrictionSite &site : entry.second->all)
      if (site.response && is_active())
        site.point.predicted = site.response->mobilized;
}

void Friction::add_sensitivity(const Vector &state, unsigned int medium, Vector &forces) const {
  constexpr double step = 1e-6; // Only a coefficient that follows the pressure feels it.
  if (!is_active() || by_medium.count(medium) == 0)
    return;
  const FrictionSites &sites = *by_medium.at(medium);
  const std::vector<PointChange> states = sites.read(state, Reading::state);
  std::vector<Matrix3> changes(states.size());
  collectively(space.communicator, [&] {
    for (std::size_t k = 0; k < states.size(); ++k)
      if (const FrictionSite &site = sites.all[k]; site.response)
        if (const auto stiffer = respond(sites, k, states[k], 1 + step, false))
          changes[k] = (stiffer->stress - site.response->stress) / step;
  });
  forces += sites.integrate(changes).nodal;
}

} // namespace tertium
