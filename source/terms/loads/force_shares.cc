#include "terms/loads/force_shares.h"

namespace tertium {

std::vector<ForceShare> share_out_force(const Space &space, const Selection &selection) {
  std::map<unsigned int, double> areas;
  double total = 0;
  selection.for_each_face_share(space,
                                [&](const Cell &cell, unsigned int a, double area, const Point3 &) {
                                  areas[space.node_index(cell, a)] += area;
                                  total += area;
                                });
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
