#include "terms/initial_state.h"

#include "base/parallel/collective.h"

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

void set_initial_temperatures(const Space &space, const Conditions &conditions, Vector &state) {
  const std::vector<Domain> &domains = space.model.domains;
  for (const bool media : {true, false})
    for (unsigned int index = 0; index < domains.size(); ++index) {
      const Domain &domain = domains[index];
      for (const Cell &cell : space.cells)
        for (unsigned int a = 0;
             cell.domain == index && domain.is_medium() == media && a < cell.n_nodes(); ++a)
          if (const Node &node = space.node(cell, a); space.owns(node))
            state.local_element(node.dofs[temperature_field]) =
                domain.initial_temperature && space.model.thermal
                    ? domain.initial_temperature.at(node.position, 0)
                    : domain.material.reference_temperature;
    }
  for (std::size_t index = 0; index < conditions.selections.size(); ++index)
    if (const Load &given = space.model.boundaries[index].initial_temperature;
        given && space.model.thermal)
      for (const unsigned int node : conditions.selections[index].nodes)
        state.local_element(space.nodes[node].dofs[temperature_field]) =
            conditions.selections[index].weight_of(node) * given.at(space.nodes[node].position, 0);
}

/// Radiation alone gives no tangent at absolute zero, so start where the heat balances overall.
void start_at_radiative_balance(const Space &space, const Loads &loads, Vector &state) {
  const Range temperatures = space.owned_ranges[temperature_field];
  Vector load(space.partition);
  const auto net_heat = [&](double above_zero) {
    std::fill(state.begin() + temperatures.begin, state.begin() + temperatures.end,
              space.model.absolute_zero + above_zero);
    const WithGhosts all(state);
    collectively(space.communicator, [&] { loads.assemble(all.values(), load, nullptr); });
    return dealii::Utilities::MPI::sum(
        std::accumulate(load.begin() + temperatures.begin, load.begin() + temperatures.end, 0.0),
        space.communicator);
  };
  double above_zero = 1e-3;
  while (net_heat(above_zero) > 0 && above_zero < 1e12)
    above_zero *= 1.5;
}

} // namespace

Vector make_initial_state(const Space &space, const Conditions &conditions, Loads &loads) {
  const Model &model = space.model;
  Vector state(space.partition);
  collectively(space.communicator, [&] { set_initial_temperatures(space, conditions, state); });
  loads.begin({model.end_time});

  // Evaluating all loads once finds bad values before any solving.
  Vector scratch(space.partition);
  conditions.prescribe({model.end_time}, state, scratch);
  {
    const WithGhosts all(state);
    collectively(space.communicator, [&] { loads.assemble(all.values(), scratch, nullptr); });
  }

  const auto any_boundary = [&](const auto &has) {
    return std::any_of(model.boundaries.begin(), model.boundaries.end(), has);
  };
  if (!model.transient && any_boundary([](const Boundary &b) { return b.emissivity > 0; }) &&
      !any_boundary([&](const Boundary &b) { return bool(b.prescribed[space.dimension]); }))
    start_at_radiative_balance(space, loads, state);
  return state;
}

} // namespace tertium
