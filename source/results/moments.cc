#include "results/moments.h"

#include "discretization/geometry.h"

namespace tertium {

Columns boundary_moments(const DiscreteSystem &system, const Vector &x,
                         const std::vector<Point3> &centres) {
  const Space &space = system.space;
  Columns columns;
  if (space.model.is_axisymmetric())
    return columns;
  for (unsigned int index = 0; index < space.model.boundaries.size(); ++index) {
    const Boundary &boundary = space.model.boundaries[index];
    const Vector forces = system.forces_of(index, x);
    Vector3 moment;
    for (const Node &node : space.nodes)
      if (space.owns(node))
        moment += cross_product_3d(node.position - centres[index] + vector_at(space, node, x),
                                   vector_at(space, node, forces));
    moment = dealii::Utilities::MPI::sum(moment, space.communicator);
    for (unsigned int i = space.dimension == 2 ? 2 : 0; i < 3; ++i)
      columns.emplace_back(boundary.name + ".moment_" + "xyz"[i], moment[i]);
  }
  return columns;
}

} // namespace tertium
