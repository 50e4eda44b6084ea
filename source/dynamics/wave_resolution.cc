#include "dynamics/wave_resolution.h"

namespace tertium {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

double least_spacing(const Space &space, const Cell &cell) {
  double square = never;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a)
    for (unsigned int b = 0; b < a; ++b)
      square = std::min(square,
                        space.node(cell, a).position.distance_square(space.node(cell, b).position));
  return std::sqrt(square);
}

/// In a bar of the material of each piece of the mesh.
std::vector<double> wave_speeds(const Model &model) {
  std::vector<double> speeds;
  for (const unsigned int index : model.piece_domains) {
    const Material &material = model.domains[index].material;
    const bool has_mass = !material.is_medium() && material.density > 0;
    speeds.push_back(has_mass ? std::sqrt(material.moduli.young() / material.density) : 0);
  }
  return speeds;
}

} // namespace

WaveResolution::WaveResolution(const Space &space)
    : spacings(space.nodes.size(), never), transit_times(spacings) {
  const std::vector<double> speeds = wave_speeds(space.model);
  quickest = {space.model.end_time, space.model.end_time};
  for (const Cell &cell : space.cells) {
    if (speeds[cell.piece] == 0)
      continue;
    const double spacing = least_spacing(space, cell);
    const double time = spacing / speeds[cell.piece];
    quickest.transit = std::min(quickest.transit, time);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      const unsigned int node = space.node_index(cell, a);
      spacings[node] = std::min(spacings[node], spacing);
      transit_times[node] = std::min(transit_times[node], time);
    }
  }
  quickest.transit = dealii::Utilities::MPI::min(quickest.transit, space.communicator);
  for (std::size_t piece = 0; piece < speeds.size(); ++piece) {
    const auto &[low, high] = space.model.outline.pieces[piece].extent;
    quickest.crossing =
        std::min(quickest.crossing, point_at(low).distance(point_at(high)) / speeds[piece]);
  }
}

} // namespace tertium
