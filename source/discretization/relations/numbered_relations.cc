#include "base/sort_uniquely.h"
#include "discretization/relations/relation_sources.h"

namespace tertium {
namespace {

GlobalDof unknown_of(const NumberedNode &node, unsigned int component, unsigned int dimension) {
  return component < dimension ? node.displacement + component : node.temperature;
}

/// The rising numbers of the nodes at which any boundary holds, loads or ties a @p component.
std::vector<unsigned int> numbers_with_conditions(const Model &model, unsigned int component) {
  std::vector<unsigned int> numbers;
  for (const Boundary &boundary : model.boundaries) {
    const bool is_attached =
        boundary.attachment && boundary.attachment.is_active && component < model.dimension();
    if (boundary.prescribed[component] || boundary.force[component] ||
        boundary.is_coupled[component] || is_attached)
      for (const auto &entry : boundary.nodes)
        numbers.push_back(entry.first);
    for (const NodeEquation &equation : boundary.equations)
      for (const NodeEquation::Term &term : equation.terms)
        if (term.component == component)
          numbers.push_back(term.node);
  }
  sort_uniquely(numbers);
  return numbers;
}

} // namespace

std::vector<Relation> interpolated_relations(const Space &space) {
  std::vector<Relation> relations;
  if (dealii::Utilities::MPI::max(space.numbers.parents.size(), space.communicator) == 0)
    return relations;
  for (unsigned int c = 0; c <= space.dimension; ++c) {
    const std::map<unsigned int, NumberedNode> known =
        find_numbered(space, numbers_with_conditions(space.model, c));
    for (const auto &[index, parents] : space.numbers.parents) {
      const Node &node = space.nodes[index];
      Relation relation{{Relation::hanging, 0, node.position, {}},
                        {{space.global_dof(node, c), 1}}};
      for (const auto &[number, weight] : parents)
        if (const auto parent = known.find(number); parent != known.end())
          relation.terms.emplace_back(unknown_of(parent->second, c, space.dimension), -weight);
      if (!parents.empty() && relation.terms.size() > parents.size())
        relations.push_back(std::move(relation));
    }
  }
  return sorted(gather_relations(space.communicator, relations));
}

std::vector<Relation> equation_relations(const Space &space,
                                         const std::vector<Selection> &selections) {
  std::vector<Relation> relations;
  if (dealii::Utilities::MPI::this_mpi_process(space.communicator) != 0)
    return relations;
  for (unsigned int index = 0; index < selections.size(); ++index)
    for (const auto &[terms, value] : space.model.boundaries[index].equations) {
      const std::map<unsigned int, NumberedNode> &nodes = selections[index].numbered;
      Relation &relation = relations.emplace_back(Relation{
          {Relation::equation, index, point_at(nodes.at(terms[0].node).position), {}}, {}});
      relation.direction[0] = value;
      for (const auto &[node, component, factor] : terms)
        relation.terms.emplace_back(unknown_of(nodes.at(node), component, space.dimension), factor);
    }
  return relations;
}

} // namespace tertium
