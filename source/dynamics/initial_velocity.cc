#include "dynamics/initial_velocity.h"

#include "discretization/geometry.h"

namespace tertium {

Vector initial_velocity(const Space &space) {
  std::vector<std::pair<Vector3, double>> sums(space.nodes.size()); // momentum and mass
  collectively(space.communicator, [&] {
    for (const Cell &cell : space.cells) {
      const Domain &solid = space.model.domains[cell.domain];
      if (solid.is_medium())
        continue;
      const CellPositions positions(space, cell);
      double mass = 0;
      for (unsigned int q = 0; q < cell.element->gauss.size(); ++q)
        mass += solid.material.density * positions.geometry(cell.element->gauss, q).volume;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
        auto &[momentum, total] = sums[space.node_index(cell, a)];
        total += mass;
        for (unsigned int i = 0; i < space.dimension; ++i)
          momentum[i] += mass * solid.initial_velocity[i].at(space.node(cell, a).position, 0);
      }
    }
  });
  Vector velocity(space.partition);
  for (std::size_t node = 0; node < sums.size(); ++node)
    if (const auto &[momentum, mass] = sums[node]; mass > 0 && space.owns(space.nodes[node]))
      set_vector_at(space, space.nodes[node], momentum / mass, velocity);
  return velocity;
}

} // namespace tertium
