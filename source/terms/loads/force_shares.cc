#include "terms/loads/force_shares.h"

#include "discretization/geometry.h"

namespace tertium {

std::vector<ForceShare> share_out_force(const Space &space, const Selection &selection) {
  std::map<unsigned int, double> areas;
  double total = 0;
  for (const unsigned int index : selection.faces) {
    const Cell &cell = space.cells[space.faces[index].cell];
    const ReferenceFace &face = space.reference(space.faces[index]);
    const CellPositions positions(space, cell);
    for (unsigned int q = 0; q < face.quadrature.size(); ++q)
      for (const unsigned int a : face.nodes)
        if (space.owns(space.node(cell, a))) {
          const double area = face.quadrature.at(q, 0)[a] * positions.area(face, q).norm();
          areas[space.node_index(cell, a)] += area;
          total += area;
        }
  }
  total = dealii::Utilities::MPI::sum(total, space.communicator);

  // Else it is a point, or the nodes are coupled and share whatever one of them gets.
  std::vector<ForceShare> shares;
  if (total > 0)
    for (const auto &[node, area] : areas)
      shares.push_back({node, area / total});
  else if (selection.first_node != no_index)
    shares.push_back({selection.first_node, 1});
  return shares;
}

} // namespace tertium
