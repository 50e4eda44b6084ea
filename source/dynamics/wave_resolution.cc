#include "dynamics/wave_resolution.h"

namespace tertium {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

/// The modulus of a rigid region means nothing. As in contact, it counts as 1e4 times as stiff.
constexpr double rigid_speedup = 100;

double least_spacing(const Space &space, const Cell &cell) {
  double square = never;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    for (unsigned int b = 0; b < a; ++b)
      square = std::min(square,
                        space.node(cell, a).position.distance_square(space.node(cell, b).position));
  return std::sqrt(square);
}

/// For each piece of the mesh.
std::vector<bool> find_rigid_pieces(const Model &model) {
  std::vector<bool> is_rigid(model.outline.pieces.size());
  for (const Boundary &boundary : model.boundaries)
    if (boundary.attachment.kind == Attachment::rigid && boundary.attachment.is_active)
      for (const unsigned int region : boundary.regions)
        for (const unsigned int piece : model.outline.regions[region].pieces)
          is_rigid[piece] = !boundary.filter;
  return is_rigid;
}

bool is_guided(const Space &space, const Conditions &conditions, const Cell &cell) {
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    for (unsigned int i = 0; i < space.dimension; ++i)
      if (!conditions.is_prescribed[space.dof(space.node(cell, a), i)])
        return false;
  return true;
}

void keep_quicker(WaveTimes &times, double transit, double crossing) {
  times = {std::min(times.transit, transit), std::min(times.crossing, crossing)};
}

} // namespace

WaveResolution::WaveResolution(const Space &space, const Conditions &conditions)
    : spacings(space.nodes.size(), never), transit_times(spacings) {
  const Model &model = space.model;
  const std::vector<bool> is_rigid = find_rigid_pieces(model);
  WaveTimes of_deforming{never, never}, of_all{model.end_time, model.end_time};
  for (const Cell &cell : space.cells) {
    const Material &material = model.domains[cell.domain].material;
    if (material.is_medium() || material.density == 0)
      continue;
    const double speed = (is_rigid[cell.piece] ? rigid_speedup : 1) *
                         std::sqrt(material.moduli.young() / material.density);
    const double spacing = least_spacing(space, cell);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      const unsigned int node = space.node_index(cell, a);
      spacings[node] = std::min(spacings[node], spacing);
      transit_times[node] = std::min(transit_times[node], spacing / speed);
    }
    const auto &[low, high] = model.outline.pieces[cell.piece].extent;
    const double crossing = point_at(low).distance(point_at(high)) / speed;
    keep_quicker(of_all, spacing / speed, crossing);
    if (!is_rigid[cell.piece] && !is_guided(space, conditions, cell))
      keep_quicker(of_deforming, spacing / speed, crossing);
  }
  const auto least = [&](double time) {
    return dealii::Utilities::MPI::min(time, space.communicator);
  };
  const WaveTimes &own = least(of_deforming.transit) < never ? of_deforming : of_all;
  quickest = {least(own.transit), least(own.crossing)};
}

} // namespace tertium
