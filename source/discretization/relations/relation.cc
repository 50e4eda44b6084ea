#include "discretization/relations/relation.h"

#include "base/parallel/collective.h"

namespace tertium {

std::vector<Relation> gather_relations(MPI_Comm communicator, const std::vector<Relation> &own,
                                       bool on_all_ranks) {
  std::vector<std::pair<RelationOrigin, std::size_t>> heads;
  Combined terms;
  for (const Relation &relation : own) {
    heads.emplace_back(relation, relation.terms.size());
    terms.insert(terms.end(), relation.terms.begin(), relation.terms.end());
  }
  terms = gather_items(communicator, terms, on_all_ranks);
  std::vector<Relation> all;
  auto next = terms.begin();
  for (const auto &[origin, size] : gather_items(communicator, heads, on_all_ranks)) {
    const auto first = std::exchange(next, next + size);
    all.push_back({origin, Combined(first, next)});
  }
  return all;
}

std::vector<Relation> sorted(std::vector<Relation> relations) {
  std::stable_sort(relations.begin(), relations.end(), [](const Relation &a, const Relation &b) {
    return a.terms.front().first < b.terms.front().first;
  });
  return relations;
}

std::vector<GlobalDof> unknowns_in(const std::vector<Relation> &relations) {
  std::vector<GlobalDof> unknowns;
  for (const Relation &relation : relations)
    for (const auto &term : relation.terms)
      unknowns.push_back(term.first);
  return unknowns;
}

void drop_repeats(std::vector<Relation> &relations) {
  const auto is_repeat = [](const Relation &a, const Relation &b) {
    return a.terms.front().first == b.terms.front().first;
  };
  relations.erase(std::unique(relations.begin(), relations.end(), is_repeat), relations.end());
}

} // namespace tertium
