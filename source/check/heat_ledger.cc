#include "check/heat_ledger.h"

#include "base/parallel/collective.h"
#include "base/text.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

/// A state is no result if its heat is out of balance by more than this share of what has moved.
constexpr double allowed_heat_imbalance = 0.01;

/// A substep may miss this share of the heat that a supply brings in it. It counts as bringing at
/// least the second share of what it does on average in a reported step, or in a smooth stretch.
constexpr double supply_tolerance = 1e-3;
constexpr double least_supply_share = 1.0 / 16;

/// Flows that stay below this share of the terms that cancel in them are lost in roundoff.
constexpr double resolved_flow_share = 1e-9;

/// The heat that the cells have gained from @p start to @p x, less what they and friction have
/// made.
HeatSupply::Amount heat_gained(ContactSystem &system, const Vector &start, const Vector &x) {
  const Space &space = system.space;
  HeatSupply::Amount sum;
  const auto add = [&](double heat) {
    sum.net += heat;
    sum.gross += std::abs(heat);
  };
  const WithGhosts before(start), after(x);
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      const Material &material = space.model.domains[cell.domain].material;
      if (!cell.owned || !material.conducts)
        continue;
      const ShapeTable &table = system.points.rule(cell);
      for (unsigned int q = 0; q < table.size(); ++q) {
        const double volume = system.points.geometry(index)[q].volume;
        const auto temperature = [&](const WithGhosts &state) {
          return value_at(space, cell, table, q, state.values(), space.dimension);
        };
        if (material.stores_heat())
          add(volume * material.density *
              material.heat_capacity.integral(temperature(before), temperature(after)));
        if (material.makes_heat) {
          const auto &site = *system.history.tables[cell.domain].sites_in(index).first;
          const auto variables = system.history.of_iterate(cell.domain, site, q).trial;
          add(-volume * variables[variables.size() - 1]);
        }
      }
    }
  });
  if (system.friction.is_active())
    for (const double heat : system.friction.heat())
      add(-heat);
  sum_over_ranks(space.communicator, sum.net, sum.gross);
  return sum;
}

/// What flows in through boundaries, extensions and all temperatures that are held.
HeatSupply::Amount heat_inflow(const ContactSystem &system, const Vector &x) {
  const Space &space = system.space;
  const SystemLayout &layout = system.layout();
  const Range rows = layout.fields[temperature_field];
  Vector reactions = system.residual().value;
  for (const auto &[follower, leader, weight] : layout.ties.links)
    reactions.local_element(follower) -= weight * system.residual().value.local_element(follower);

  const double warming = system.expected_warming();
  HeatSupply::Amount sum;
  for (unsigned int row = rows.begin; row < rows.end; ++row) {
    const double reaction = layout.prescribed[row] ? reactions.local_element(row) : 0;
    sum.net += reaction;
    sum.gross += std::abs(reaction) + resolved_flow_share *
                                          std::abs(system.tangent().diagonal(row)) *
                                          (std::abs(x.local_element(row)) + warming);
  }
  sum_over_ranks(space.communicator, sum.net, sum.gross);
  for (const Resultant &applied : system.resultants(x, Vector(space.partition))) {
    sum.net += applied[space.dimension];
    sum.gross += std::abs(applied[space.dimension]);
  }
  return sum;
}

} // namespace

HeatLedger::HeatLedger(ContactSystem &system, const StepSettings &settings,
                       const SolutionHistory &history)
    : system(system), settings(settings), history(history) {
  for (HeatSupply &load : HeatSupply::all_of(system.space.model)) {
    const double whole =
        load.heat(system, settings.start_time, settings.end_time, settings.stops).gross;
    const HeatSupply::Amount last = load.heat(
        system, std::max(settings.start_time, history.time - history.steps[0]), history.time);
    supplies.push_back({std::move(load), whole / settings.duration(), last});
  }
}

void HeatLedger::integrate_supplies(const Instant &instant) {
  for (Supply &supply : supplies)
    if (std::exchange(supply.end, instant.time) != instant.time) {
      supply.heat = supply.load.heat(system, history.time, instant.time);
      supply.end_flow = supply.load.flow(system, instant.time).net;
    }
}

bool HeatLedger::admits(const Instant &instant) {
  integrate_supplies(instant);
  return std::all_of(supplies.begin(), supplies.end(), [&](const Supply &supply) {
    const double taken =
        instant.rate_memory * supply.last_heat.net + supply.end_flow / instant.rate_factor;
    const double least = least_supply_share * supply.mean_flow *
                         std::min(settings.interval(), supply.load.typical_duration());
    return std::abs(taken - supply.heat.net) <= supply_tolerance * (supply.heat.gross + least);
  });
}

void HeatLedger::check(const Instant &instant, const Vector &x, bool is_reported) {
  integrate_supplies(instant);
  const HeatSupply::Amount gained = heat_gained(system, *instant.start, x);
  HeatSupply::Amount inflow = heat_inflow(system, x);
  double supply_flow = 0, supplied = 0;
  for (Supply &supply : supplies) {
    supply_flow += supply.end_flow;
    supplied += supply.heat.net;
    if (supply.load.is_source())
      inflow.net += supply.end_flow - supply.load.held_back(system, instant.shortfall);
    inflow.gross += std::max(supply.mean_flow, supply.heat.gross / instant.step);
  }

  const double memory = instant.rate_memory;
  const Entry last = books.last.value_or(Entry());
  Entry entry{memory * last.put_in + inflow.net / instant.rate_factor,
              memory * last.supplied + supply_flow / instant.rate_factor};

  // The flows before a resumed run are not known, so its first substep only opens the books.
  if (!books.last && memory > 0)
    entry = {gained.net, supplied};
  tried = {books.unexplained + gained.net - entry.put_in,
           books.mistimed + entry.supplied - supplied,
           books.moved + std::max(gained.gross, instant.step * inflow.gross), entry};
  if (is_reported)
    judge(instant.time);
}

void HeatLedger::judge(double time) {
  const auto sentence = [&](double heat) {
    return formatted("At t = %.6g the heat stored is %.3g %s than the heat put in, which is %.2g%% "
                     "of the heat that has moved.",
                     time, std::abs(heat), heat > 0 ? "more" : "less",
                     100 * std::abs(tried.relative(heat)));
  };
  const auto is_off = [&](double heat) {
    return !(std::abs(heat) <= allowed_heat_imbalance * tried.moved);
  };
  if (is_off(tried.unexplained))
    throw RunError(sentence(tried.unexplained) +
                   " That is no result. Try a lower 'Tolerance' in 'Solver'.");
  if (is_off(tried.mistimed) && settings.controls_time())
    throw RunError(sentence(tried.mistimed) +
                   " That is no result. A heat load changes faster than the substeps can follow; "
                   "give its mean over time instead.");
  if (is_off(tried.mistimed) && first_warning.empty())
    first_warning = sentence(tried.mistimed) + " The fixed substeps are too long for the heat "
                                               "loads. Leave out 'Time tolerance = 0'.";
}

void HeatLedger::commit() {
  books = tried;
  for (Supply &supply : supplies) {
    supply.last_heat = supply.heat;
    supply.end = -1;
  }
}

} // namespace tertium
