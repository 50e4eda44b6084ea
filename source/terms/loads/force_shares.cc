#include "terms/loads/force_shares.h"

namespace tertium {

std::vector<ForceShare> share_out_force(const Space &space, const Selection &selection) {
  std::vector<ForceShare> shares;
  if (!selection.numbered.empty()) {
    for (const auto &[node, weight] : selection.weights)
      if (selection.numbered.at(space.numbers.of_nodes[node]).displacement ==
          space.global_dof(space.nodes[node], 0))
        shares.push_back({node, weight});
    return shares;
  }

  std::map<unsigned int, double> areas;
  double total = 0;
  selection.for_each_face_share(space,
                                [&](const Cell &cell, unsigned int a, double area, const Point3 &) {
                                  areas[space.node_index(cell, a)] += area;
                                  total += area;
                                });
  total = dealii::Utilities::MPI::sum(total, space.communicator);

  // Else it is a point, or the nodes are coupled and share whatever one of them gets.
  if (total > 0)
    for (const auto &[node, area] : areas)
      shares.push_back({node, area / total});
  else if (selection.first_node != no_index)
    shares.push_back({selection.first_node, 1});
  return shares;
}

} // namespace tertium
