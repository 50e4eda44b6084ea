#include "discretization/relations/relation_sources.h"

namespace tertium {

std::vector<Relation> coupled_relations(const Space &space,
                                        const std::vector<Selection> &selections) {
  std::vector<Relation> relations;
  for (unsigned int index = 0; index < selections.size(); ++index)
    for (unsigned int c = 0; c <= space.dimension; ++c) {
      if (!space.model.boundaries[index].is_coupled[c])
        continue;
      const unsigned int first = selections[index].first_node;
      const GlobalDof leader = dealii::Utilities::MPI::max(
          first == no_index ? 0 : space.global_dof(space.nodes[first], c), space.communicator);
      for (const unsigned int node : selections[index].nodes)
        if (node != first)
          relations.push_back({{Relation::coupled, index, space.nodes[node].position, {}},
                               {{space.global_dof(space.nodes[node], c), 1}, {leader, -1}}});
    }
  return sorted(gather_relations(space.communicator, relations));
}

} // namespace tertium
