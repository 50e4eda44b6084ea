#include "contact/control/misfit.h"

#include "contact/gap/gap_geometry.h"

namespace tertium {
namespace {

/// However far the parts have moved, an overlap of this share of a face is all error.
constexpr double whole_overlap = 0.25;

/// Below this share of a face, the parts and not the gap limit the flow of heat.
constexpr double narrow_gap = 0.05;

/// The compression of the solids is taken to be at least this share of their motion.
constexpr double least_compression = 1e-7;

/// What one medium's new cells do, less what its old ones do.
struct Differences {
  /// Adds the forces and the heat flow of a cell, times a @p sign.
  void add(const GapCell &cell, double damping, const GapCellState &state,
           const Positions &positions, double sign) {
    const GapPoint point(cell);
    const GapPoint::Values own = GapGeometry(point, point.shape_in(positions), damping)
                                     .forces(sign * std::max(0.0, state.force));
    for (const GapCell::Link &link : cell.links) {
      const std::array<double, 4> weights = point.weights_of(link);
      for (unsigned int part = 0; part < point.centre(); ++part)
        forces[link.node] += weights[part] * point.vector_of(own, part);
      heat_flows[link.node] += sign * weights[GapPoint::across] * state.heat_flow;
    }
  }

  Positions forces;                               // by node
  std::vector<double> heat_flows;                 // likewise
  double heat_flow = 0;                           // of the old cells
  double work = 0;                                // of the forces along the changes of the gaps
  double overlap = 0, overlap_in_faces = 0;       // of the cells that bear no load
  double conductance = 0, conductance_change = 0; // for a conductivity of 1
};

double conductance_of(const GapCell &cell, double gap) {
  return cell.key.is_edge_cell() ? 0
                                 : cell.area * cell.depth / std::max(gap, narrow_gap * cell.size);
}

/// What the roundoff in the positions cannot explain of a @p change in a cell's gap.
double beyond_roundoff(double change, const GapCell &cell, const Positions &positions) {
  const double roundoff =
      std::numeric_limits<double>::epsilon() * (positions[cell.key.node].norm() + cell.size);
  return std::max(0.0, change - roundoff);
}

} // namespace

Misfit measure_misfit(const Skin &skin, const SolvedGaps &solved, const GapMesh &fresh,
                      const Positions &positions, const MisfitScales &scales) {
  std::map<unsigned int, Differences> media;
  const auto of_medium = [&](const GapCell &cell) -> Differences & {
    Differences &sums = media[cell.key.medium];
    sums.forces.resize(positions.size());
    sums.heat_flows.resize(positions.size());
    return sums;
  };
  double force = 0;
  std::vector<bool> is_loaded(fresh.cells.size());
  for (std::size_t index = 0; index < solved.states.size(); ++index) {
    const GapCell &cell = solved.mesh->cells[index];
    const GapCellState &state = solved.states[index];
    const unsigned int same = fresh.find(cell.key);
    Differences &sums = of_medium(cell);
    sums.conductance_change -= conductance_of(cell, state.gap);
    if (state.force <= 0 && state.heat_flow == 0)
      continue;
    force += std::max(0.0, state.force);
    sums.heat_flow += std::abs(state.heat_flow);
    sums.add(cell, solved.mesh->damping, state, positions, -1);
    if (same == no_index)
      continue;
    sums.add(fresh.cells[same], 0, state, positions, 1);
    is_loaded[same] = bears_load(cell, state);
    if (is_loaded[same])
      sums.work += state.force * beyond_roundoff(std::abs(fresh.cells[same].meshed.gap - state.gap),
                                                 cell, positions);
  }

  Misfit misfit;
  double deepest = 0;
  for (std::size_t index = 0; index < fresh.cells.size(); ++index) {
    const GapCell &cell = fresh.cells[index];
    Differences &sums = of_medium(cell);
    sums.conductance += conductance_of(cell, cell.meshed.gap);
    sums.conductance_change += conductance_of(cell, cell.meshed.gap);
    if (const double depth = beyond_roundoff(-cell.meshed.gap, cell, positions);
        !is_loaded[index]) {
      sums.overlap = std::max(sums.overlap, depth);
      sums.overlap_in_faces = std::max(sums.overlap_in_faces, depth / cell.size);
      if (depth > deepest) {
        deepest = depth;
        misfit.place = skin.nodes[cell.key.node];
      }
    }
  }

  const double known_force = std::max(force, scales.least_force);
  const double compression = force > 0
                                 ? std::clamp(scales.elastic_work / force,
                                              least_compression * scales.motion, scales.motion)
                                 : scales.motion;
  double worst = 0;
  for (const auto &[medium, sums] : media) {
    double misplaced_force = 0;
    double misplaced_heat = 0;
    for (std::size_t node = 0; node < positions.size(); ++node) {
      misplaced_force += sums.forces[node].norm() / 2;
      misplaced_heat += std::abs(sums.heat_flows[node]) / 2;
      if (sums.forces[node].norm() > worst) {
        worst = sums.forces[node].norm();
        misfit.place = skin.nodes[node];
      }
    }
    double error = std::max(sums.overlap / compression, sums.overlap_in_faces / whole_overlap);
    if (sums.heat_flow > 0)
      error += misplaced_heat / sums.heat_flow;
    if (scales.is_thermal && sums.conductance_change != 0)
      error += std::abs(sums.conductance_change) /
               std::max(sums.conductance, sums.conductance - sums.conductance_change);
    if (force > 0)
      error += (misplaced_force + sums.work / compression) / known_force;
    misfit.errors[medium] = error;
    misfit.error = std::max(misfit.error, error);
  }
  return misfit;
}

} // namespace tertium
