#include "contact/radiation/meshed_radiation.h"

#include "contact/gap/gap_solids.h"

namespace tertium {

void MeshedRadiation::place_exchanges() {
  exchanges.clear();
  for (std::size_t k = 0; k < meshed.points().size(); ++k) {
    const GapCell &cell = meshed.points()[k].cell;
    add({k, 0, true, cell.area * cell.depth, cell.area, std::max(0.0, cell.meshed.gap)},
        sides_of(meshed.system.space.model, meshed.points().skin(), cell));
  }
}

std::vector<GapPoint::Values> MeshedRadiation::flows_in(const Vector &state,
                                                        bool with_tangent) const {
  const std::vector<GapPoint::Values> variables = meshed.points().read(state, Reading::state);
  std::vector<GapPoint::Values> flows(variables.size());
  for (const Exchange &exchange : exchanges) {
    const GapPoint &point = meshed.points()[exchange.cell];
    const unsigned int level = point.temperature(point.centre());
    const unsigned int rise = point.temperature(GapPoint::across);
    const double base = variables[exchange.cell][level];
    const double apex = base + variables[exchange.cell][rise];
    const double conductance = exchange.conductance * exchange.area;
    flows[exchange.cell][rise] = conductance * (emitted(apex) - emitted(base));
    if (!with_tangent)
      continue;
    GapPoint::Values &slopes = meshed.stiffness_of(exchange.cell)[rise];
    slopes[rise] += conductance * steered_slope(exchange, apex);
    slopes[level] += conductance * (steered_slope(exchange, apex) - steered_slope(exchange, base));
  }
  return flows;
}

bool MeshedRadiation::linearize(const Iterate &iterate, Residual &residual,
                                TangentMatrix & /*tangent*/) {
  meshed.points().add_to(flows_in(iterate.state, true), residual);
  return true;
}

void MeshedRadiation::add_flows(const Vector &state, MediumForces &forces) const {
  forces.add(1, meshed.points().spread(flows_in(state, false)));
}

} // namespace tertium
