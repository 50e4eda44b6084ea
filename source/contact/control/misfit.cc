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

/// What one medium's new cells do at a node, less what its old ones do.
struct NodalDifference {
  Vector3 place, force;
  double heat_flow = 0;
};

/// By medium and the number of the node in the whole skin.
using NodalDifferences = std::map<std::uint64_t, NodalDifference>;

/// The same over all cells.
struct Differences {
  void sum_over(MPI_Comm communicator) {
    sum_over_ranks(communicator, misplaced_force, misplaced_heat, heat_flow, work, conductance,
                   conductance_change);
    overlap = dealii::Utilities::MPI::max(overlap, communicator);
    overlap_in_faces = dealii::Utilities::MPI::max(overlap_in_faces, communicator);
  }

  double misplaced_force = 0, misplaced_heat = 0;
  double heat_flow = 0;                           // of the old cells
  double work = 0;                                // of the forces along the changes of the gaps
  double overlap = 0, overlap_in_faces = 0;       // of the cells that bear no load
  double conductance = 0, conductance_change = 0; // for a conductivity of 1
};

bool passes_anything(const GapCellState &state) {
  return state.force > 0 || state.heat_flow != 0;
}

/// Adds the forces and the heat flow of a @p cell of a @p skin, times a @p sign.
void add_cell(const SkinPart &skin, const Positions &positions, const GapCell &cell, double damping,
              const GapCellState &state, double sign, NodalDifferences &nodal) {
  const GapPoint point(cell);
  const GapPoint::Values own = GapGeometry(point, point.shape_in(positions), damping)
                                   .forces(sign * std::max(0.0, state.force));
  for (const GapCell::Link &link : cell.links) {
    NodalDifference &sum = nodal[std::uint64_t{cell.key.medium} << 32U | skin.number_of(link.node)];
    sum.place = skin.nodes[link.node];
    const std::array<double, 4> weights = point.weights_of(link);
    for (unsigned int part = 0; part < point.centre(); ++part)
      sum.force += weights[part] * point.vector_of(own, part);
    sum.heat_flow += sign * weights[GapPoint::across] * state.heat_flow;
  }
}

/// Each node's sums end up on one rank.
NodalDifferences summed_over_ranks(MPI_Comm communicator, const NodalDifferences &own) {
  NodalDifferences sums;
  for (const auto &[key, part] :
       meet(communicator, Letters<NodalDifference>(own.begin(), own.end()))) {
    NodalDifference &sum = sums[key];
    sum = {part.place, sum.force + part.force, sum.heat_flow + part.heat_flow};
  }
  return sums;
}

/// The place with the greatest size.
struct WorstPlace {
  void note(double other_size, const Vector3 &other_place) {
    if (other_size > size)
      *this = {other_size, other_place};
  }

  double size = 0;
  Vector3 place;
};

double conductance_of(const GapCell &cell, double gap) {
  return cell.key.is_edge_cell() ? 0
                                 : cell.area * cell.depth / std::max(gap, narrow_gap * cell.size);
}

/// What the roundoff in the positions cannot explain of a @p change in a cell's gap.
double beyond_roundoff(double change, const GapCell &cell, const Positions &positions) {
  const double roundoff =
      std::numeric_limits<double>::epsilon() * (positions[cell.node].norm() + cell.size);
  return std::max(0.0, change - roundoff);
}

} // namespace

Misfit measure_misfit(const SolvedGaps &solved, const GapMesh &fresh, const Vector &x,
                      const MisfitScales &scales) {
  const MPI_Comm communicator = fresh.skin->frame.communicator;
  std::map<unsigned int, Differences> media;
  NodalDifferences nodal;
  double force = 0;
  Positions positions = solved.mesh->skin->positions(&x);
  for (std::size_t index = 0; index < solved.states.size(); ++index) {
    const GapCell &cell = solved.mesh->cells[index];
    const GapCellState &state = solved.states[index];
    media[cell.key.medium].conductance_change -= conductance_of(cell, state.gap);
    media[cell.key.medium].heat_flow += std::abs(state.heat_flow);
    force += std::max(0.0, state.force);
    if (passes_anything(state))
      add_cell(*solved.mesh->skin, positions, cell, solved.mesh->damping, state, -1, nodal);
  }
  sum_over_ranks(communicator, force);

  WorstPlace deepest, most_misplaced;
  positions = fresh.skin->positions(&x);
  const EarlierCells earlier = solved.cells_like(fresh);
  for (const GapCell &cell : fresh.cells) {
    Differences &sums = media[cell.key.medium];
    sums.conductance += conductance_of(cell, cell.meshed.gap);
    sums.conductance_change += conductance_of(cell, cell.meshed.gap);
    const auto same = earlier.find(cell.key);
    if (same != earlier.end() && passes_anything(same->second.state))
      add_cell(*fresh.skin, positions, cell, 0, same->second.state, 1, nodal);
    if (same != earlier.end() && same->second.bears_load) {
      const GapCellState &state = same->second.state;
      sums.work +=
          state.force * beyond_roundoff(std::abs(cell.meshed.gap - state.gap), cell, positions);
      continue;
    }
    const double depth = beyond_roundoff(-cell.meshed.gap, cell, positions);
    sums.overlap = std::max(sums.overlap, depth);
    sums.overlap_in_faces = std::max(sums.overlap_in_faces, depth / cell.size);
    deepest.note(depth, fresh.skin->nodes[cell.node]);
  }
  for (const auto &[key, sum] : summed_over_ranks(communicator, nodal)) {
    media[key >> 32U].misplaced_force += sum.force.norm() / 2;
    media[key >> 32U].misplaced_heat += std::abs(sum.heat_flow) / 2;
    most_misplaced.note(sum.force.norm(), sum.place);
  }

  Misfit misfit;
  deepest = item_of_least(communicator, -deepest.size, deepest);
  most_misplaced = item_of_least(communicator, -most_misplaced.size, most_misplaced);
  misfit.place = most_misplaced.size > 0 ? most_misplaced.place : deepest.place;
  const double known_force = std::max(force, scales.least_force);
  const double compression = misfit.compression =
      force > 0 ? std::clamp(scales.elastic_work / force, least_compression * scales.motion,
                             scales.motion)
                : scales.motion;
  std::set<unsigned int> with_cells;
  for (const auto &entry : media)
    with_cells.insert(entry.first);
  for (const unsigned int medium : united(communicator, with_cells)) {
    Differences &sums = media[medium];
    sums.sum_over(communicator);
    double error = std::max(sums.overlap / compression, sums.overlap_in_faces / whole_overlap);
    if (sums.heat_flow > 0)
      error += sums.misplaced_heat / sums.heat_flow;
    if (scales.is_thermal && sums.conductance_change != 0)
      error += std::abs(sums.conductance_change) /
               std::max(sums.conductance, sums.conductance - sums.conductance_change);
    if (force > 0)
      error += (sums.misplaced_force + sums.work / compression) / known_force;
    misfit.errors[medium] = error;
    misfit.error = std::max(misfit.error, error);
  }
  return misfit;
}

} // namespace tertium
