#include "mesh/between/misfit.h"

namespace tertium {
namespace {

/// Slip moves the edges of a contact, which is taken to be at least this many faces wide.
constexpr double least_width_in_faces = 4;

/// Inside the contact, its error is of the second order, with this factor.
constexpr double curving_share = 0.25;

/// A cell that is gone had this share of its load in the wrong place.
constexpr double displaced_share = 0.1;

/// A cell that is stretched or sheared by this many times its height joins what is no longer
/// opposite.
constexpr double torn_stretch = 10;

/// However far the parts have moved, an overlap of this share of a face is all error.
constexpr double whole_overlap = 0.25;

/// Below this share of a face, the parts and not the gap limit the flow of heat.
constexpr double narrow_gap = 0.05;

/// The compression of the solids is taken to be at least this share of their motion.
constexpr double least_compression = 1e-5;

/// Sums over one medium's cells, each weighted by its force or by its heat flow.
struct WeightedSlip {
  void add(double load, const GapCell &cell, double slip, bool is_gone) {
    total += load;
    area += load > 0 ? cell.area : 0;
    slid += load * slip;
    in_faces += load * slip / cell.size;
    curved +=
        load * (curving_share * std::pow(slip / cell.size, 2) + (is_gone ? displaced_share : 0));
  }

  double error(unsigned int dimension, double least_load) const {
    if (total == 0)
      return 0;
    const double width = std::pow(area, 1.0 / (dimension - 1));
    return (std::min(slid / width, in_faces / least_width_in_faces) + curved) /
           std::max(total, least_load);
  }

  double total = 0, area = 0, slid = 0, in_faces = 0, curved = 0;
};

struct MisfitSums {
  WeightedSlip by_force, by_heat;
  double work = 0; // of the forces along the changes of the gaps
  Vector3 turning;
  double torn = 0;                                // the force of overstretched cells
  double drag = 0;                                // of the grips
  double overlap = 0, overlap_in_faces = 0;       // of the cells that bear no load
  double conductance = 0, conductance_change = 0; // for a conductivity of 1
};

double conductance_of(const GapCell &cell, double gap) {
  return cell.key.is_guard() ? 0 : cell.area * cell.depth / std::max(gap, narrow_gap * cell.size);
}

/// 1 or −1, and the same for the cells of one contact whichever side has their base.
double side_of(const GapCell &cell) {
  const Vector3 aslant({0.37, 0.53, 0.76});
  return std::copysign(1.0, cell.meshed.normal * aslant);
}

} // namespace

Misfit measure_misfit(const Skin &skin, const SolvedGaps &solved, const GapMesh &fresh,
                      const Positions &positions, const MisfitScales &scales) {
  std::map<unsigned int, MisfitSums> media;
  Misfit misfit;
  double force = 0;
  double worst = 0;
  std::vector<bool> is_loaded(fresh.cells.size());
  for (std::size_t index = 0; index < solved.states.size(); ++index) {
    const GapCell &cell = solved.mesh->cells[index];
    const GapCellState &state = solved.states[index];
    const GapCell::Shape shape = cell.shape(positions);
    const unsigned int same = fresh.find(cell.key);
    const double load = bears_load(cell, state) ? state.force : 0;
    const double slip = cell.slip(shape).norm();
    MisfitSums &sums = media[cell.key.medium];
    sums.by_force.add(load, cell, slip, same == no_index);
    sums.by_heat.add(std::abs(state.heat_flow), cell, slip, same == no_index);
    sums.drag += cell.grip_modulus * cell.area * cell.depth * slip / cell.height;
    sums.conductance_change -= conductance_of(cell, state.gap);
    sums.torn +=
        std::max(state.gap, slip) > torn_stretch * cell.height && load == 0 ? state.whole_force : 0;
    force += load;
    misfit.closed_gap += load * state.gap;
    if (load * slip > worst) {
      worst = load * slip;
      misfit.place = skin.nodes[cell.key.node];
    }
    if (same == no_index || load == 0)
      continue;
    is_loaded[same] = true;
    const GapCell::Shape &renewed = fresh.cells[same].meshed;
    sums.work += load * std::abs(renewed.gap - state.gap);
    sums.turning += side_of(cell) * load * (renewed.normal - shape.normal);
  }
  for (std::size_t index = 0; index < fresh.cells.size(); ++index) {
    const GapCell &cell = fresh.cells[index];
    const double depth = -cell.meshed.gap;
    if (solved.mesh->find(cell.key) == no_index)
      misfit.least_new_gap = std::min(misfit.least_new_gap, cell.meshed.gap);
    if (force == 0 && depth > misfit.gap_change)
      misfit.place = skin.nodes[cell.key.node];
    misfit.gap_change = std::max(misfit.gap_change, depth);
    MisfitSums &sums = media[cell.key.medium];
    sums.conductance += conductance_of(cell, cell.meshed.gap);
    sums.conductance_change += conductance_of(cell, cell.meshed.gap);
    if (!is_loaded[index]) {
      sums.overlap = std::max(sums.overlap, depth);
      sums.overlap_in_faces = std::max(sums.overlap_in_faces, depth / cell.size);
    }
  }

  const double known_force = std::max(force, scales.least_force);
  const double compression = force > 0
                                 ? std::clamp(scales.elastic_work / force,
                                              least_compression * scales.motion, scales.motion)
                                 : scales.motion;
  for (const auto &[medium, sums] : media) {
    double error = std::max(sums.overlap / compression, sums.overlap_in_faces / whole_overlap) +
                   sums.by_heat.error(skin.dimension, 0);
    if (sums.torn > 0)
      error += sums.torn / std::max(known_force, sums.torn);
    if (scales.is_thermal && sums.conductance_change != 0)
      error += std::abs(sums.conductance_change) /
               std::max(sums.conductance, sums.conductance - sums.conductance_change);
    if (force > 0) {
      error += sums.by_force.error(skin.dimension, known_force) +
               (sums.work / compression + sums.turning.norm() + sums.drag) / known_force;
      misfit.gap_change = std::max(misfit.gap_change, sums.work / force);
    }
    misfit.errors[medium] = error;
    misfit.error = std::max(misfit.error, error);
  }
  misfit.closed_gap = force > 0 ? misfit.closed_gap / force : 0;
  return misfit;
}

} // namespace tertium
