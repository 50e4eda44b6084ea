#include "discretization/constraints/constraints.h"

#include "base/parallel/collective.h"
#include "base/parallel/directory.h"
#include "base/sort_uniquely.h"
#include "base/text.h"
#include "discretization/constraints/unknown_flags.h"
#include "discretization/relations/relation_sources.h"

#include <boost/container_hash/hash.hpp>

namespace tertium {
namespace {

/// A relation is contradicted beyond this share of its terms. Matched nodes lie within 1e-6.
constexpr double contradiction = 1e-5;

/// A sum that should be zero may miss it by this share of the largest value of its kind.
constexpr double zero_share = 1e-6;

[[noreturn]] void refuse_relation(const Space &space, const Relation &relation,
                                  const Linkage *linkage, double time) {
  const Model &model = space.model;
  const std::string tail =
      formatted(" at t = %g, since other conditions prescribe something else there. Remove one of "
                "them, or give them values that agree.",
                time);
  const std::string place = " cannot hold at " + point_text(relation.position, space.dimension);
  if (linkage != nullptr)
    throw InputError(linkage->where, linkage->title + place + tail);
  if (relation.kind == Relation::extension)
    throw InputError(model.extensions[relation.source].where,
                     "A constraint of " + model.extensions[relation.source].title + " cannot hold" +
                         tail);
  if (relation.kind == Relation::periodic) {
    const auto &[first, second] = model.periodicity.pairs[relation.source];
    throw InputError(first.where,
                     "The periodicity of " + first.title + " and " + second.title + place + tail);
  }
  const Boundary &boundary = model.boundaries[relation.source];
  if (relation.kind == Relation::equation)
    throw InputError(boundary.where, "An equation of " + boundary.title + place + tail);
  if (relation.kind == Relation::coupled)
    throw InputError(boundary.coupled_where, "'Coupled' of " + boundary.title + place + tail);
  throw InputError(boundary.normal_displacement.where,
                   "'Displacement normal' of " + boundary.title + place + tail);
}

/// Where all nodes of a hanging one are fixed, continuity comes before its exact value.
std::set<GlobalDof> settle_fixed(const Partition &partition, const std::vector<Relation> &all,
                                 std::vector<bool> &is_fixed) {
  std::set<GlobalDof> fixed = flagged_among(partition, is_fixed, unknowns_in(all));
  std::vector<GlobalDof> freed;
  for (const Relation &relation : all)
    if (relation.kind == Relation::hanging &&
        std::all_of(relation.terms.begin(), relation.terms.end(),
                    [&](const auto &term) { return fixed.count(term.first) > 0; }))
      fixed.erase(freed.emplace_back(relation.terms.front().first));
  set_flags(partition, freed, false, is_fixed);
  return fixed;
}

/// At most one for each dimension.
std::vector<Relation> basic_periodic_relations(const std::vector<Relation> &all) {
  constexpr double least_independence = 1e-3;
  std::vector<Relation> basic;
  std::vector<Vector3> orthonormal;
  for (const Relation &relation : all) {
    if (relation.kind != Relation::periodic)
      continue;
    Vector3 rest = relation.direction;
    for (const Vector3 &known : orthonormal)
      rest -= (rest * known) * known;
    if (rest.norm() > least_independence * relation.direction.norm()) {
      basic.push_back(relation);
      orthonormal.push_back(rest / rest.norm());
    }
  }
  return basic;
}

std::size_t hash_of_terms(const std::vector<Relation> &relations) {
  std::size_t hash = 0;
  for (const Relation &relation : sorted(relations))
    boost::hash_combine(hash, relation.terms);
  return hash;
}

} // namespace

Constraints::Constraints(Space &space, const std::vector<Relation> &all, const Linkages &linkages,
                         std::vector<bool> &is_fixed)
    : space(space), linkages(linkages) {
  for (unsigned int index = 0; index < space.model.extensions.size(); ++index)
    extension_hashes.push_back(
        hash_of_terms(extension_relations(space, index, space.model.end_time)));
  ties.exist = from_first_rank(space.communicator, !all.empty());
  if (!ties.exist)
    return;
  basic_periods = gather_relations(space.communicator, basic_periodic_relations(all), true);
  share = share_out(space.partition, all,
                    Elimination(all, settle_fixed(space.partition, all, is_fixed)));
  sharing = Sharing(space.communicator, share.numbers);

  const auto find_leaders = [&] {
    const dealii::IndexSet &ghosts = space.partition->ghost_indices();
    std::vector<GlobalDof> dofs(ghosts.begin(), ghosts.end());
    for (const auto &follower : share.followers)
      dofs.push_back(follower.first);
    leaders = leaders_among(std::move(dofs));
  };
  find_leaders();
  pattern = TiePattern(space, leaders);
  std::vector<GlobalDof> ghosts = std::move(pattern.unknowns);
  for (const Relation &relation : space.hanging)
    if (space.partition->in_local_range(relation.terms.front().first))
      for (const auto &term : relation.terms)
        ghosts.push_back(term.first);
  space.add_ghosts(std::move(ghosts));
  find_leaders();
  link();
}

void Constraints::link() {
  const auto local = [&](GlobalDof dof) { return space.partition->global_to_local(dof); };
  for (const auto &[follower, form] : share.followers)
    for (const auto &[leader, weight] : form.unknowns)
      ties.links.push_back({local(follower), local(leader), weight});
  hanging_ties.exist = !space.hanging.empty();
  for (const Relation &relation : space.hanging)
    if (const GlobalDof follower = relation.terms.front().first;
        space.partition->in_local_range(follower))
      for (auto term = relation.terms.begin() + 1; term != relation.terms.end(); ++term)
        hanging_ties.links.push_back({local(follower), local(term->first), -term->second});
}

TiePattern::Leaders Constraints::leaders_among(std::vector<GlobalDof> dofs) const {
  struct Lead {
    GlobalDof follower, leader;
    double weight;
  };
  sort_uniquely(dofs);
  Mail<Lead> answers;
  for (const auto &[rank, asked] : sent_to_owners(space.partition, dofs))
    for (const GlobalDof dof : asked)
      if (const auto found = share.followers.find(dof); found != share.followers.end()) {
        answers[rank].push_back({dof, dof, 0}); // It may have no leader.
        for (const auto &[leader, weight] : found->second.unknowns)
          answers[rank].push_back({dof, leader, weight});
      }
  TiePattern::Leaders known;
  for (const Lead &lead : joined(exchange_items(space.communicator, answers)))
    if (Combined &terms = known[lead.follower]; lead.leader != lead.follower)
      terms.emplace_back(lead.leader, lead.weight);
  return known;
}

Combined Constraints::leaders_of(GlobalDof dof) const {
  const auto found = leaders.find(dof);
  return found == leaders.end() ? Combined() : found->second;
}

std::vector<unsigned int> Constraints::followers() const {
  std::vector<unsigned int> owned;
  for (const auto &follower : share.followers)
    owned.push_back(space.partition->global_to_local(follower.first));
  return owned;
}

std::vector<double> Constraints::values_at(const Instant &instant) const {
  const Model &model = space.model;
  std::array<Vector3, 4> gradients;
  for (unsigned int c = 0; c <= space.dimension; ++c)
    gradients[c] = model.periodicity.gradient(c, instant.time, instant.shortfall);

  std::vector<Linkage::Values> of_linkages;
  for (const Linkage *linkage : linkages)
    of_linkages.push_back(linkage->values_at(instant));

  std::vector<double> values(share.relations.size());
  for (std::size_t index = 0; index < share.relations.size(); ++index) {
    const Relation &relation = share.relations[index];
    const unsigned int component = space.component_of(relation.terms.front().first);
    if (relation.kind == Relation::normal)
      values[index] = model.boundaries[relation.source].normal_displacement.ramped(
          relation.position, instant.time, instant.shortfall);
    else if (relation.kind == Relation::equation)
      values[index] = model.boundaries[relation.source].right_side.ramped(
          relation.position, instant.time, instant.shortfall, 0, relation.direction[0]);
    else if (relation.kind == Relation::periodic && component <= space.dimension)
      values[index] = gradients[component] * relation.direction;
    else if (linkage_of(relation) != nullptr)
      values[index] = of_linkages[relation.source](relation);
  }

  for (unsigned int extension = 0; extension < model.extensions.size(); ++extension)
    add_values_of(extension, instant.time, values);
  return values;
}

void Constraints::add_values_of(unsigned int extension, double time,
                                std::vector<double> &values) const {
  const ExtensionEntry &entry = space.model.extensions[extension];
  const std::vector<Relation> now = extension_relations(space, extension, time);
  if (dealii::Utilities::MPI::logical_or(hash_of_terms(now) != extension_hashes[extension],
                                         space.communicator))
    throw InputError(entry.where,
                     entry.title +
                         " changes its constraints with time. Only their inhomogeneities may.");
  Letters<double> given;
  for (const Relation &relation : now)
    given.emplace_back(relation.terms.front().first, relation.direction[0]);
  std::vector<std::size_t> indices;
  std::vector<std::uint64_t> firsts;
  for (std::size_t index = 0; index < values.size(); ++index)
    if (const Relation &own = share.relations[index];
        own.kind == Relation::extension && own.source == extension) {
      indices.push_back(index);
      firsts.push_back(own.terms.front().first);
    }
  for (const auto &[k, value] : Directory(space.communicator, firsts).deliver(given))
    values[indices[k]] = value;
}

void Constraints::set_offsets(const Instant &instant, Vector &y) const {
  if (!ties.exist && space.model.extensions.empty())
    return;
  const std::vector<double> values = values_at(instant);
  for (const auto &[follower, form] : share.followers) {
    y(follower) = 0;
    for (const auto &[relation, weight] : form.values)
      y(follower) += weight * values[relation];
  }
  check_leftovers(values, y, instant.time);
}

void Constraints::check_leftovers(const std::vector<double> &values, const Vector &y,
                                  double time) const {
  if (dealii::Utilities::MPI::max(share.leftovers.size(), space.communicator) == 0)
    return;
  std::vector<GlobalDof> unknowns;
  for (const auto &leftover : share.leftovers)
    for (const auto &term : leftover.second.unknowns)
      unknowns.push_back(term.first);
  const Vector known = ghosted_on(with_other_ghosts(space.partition, std::move(unknowns)), y);
  std::vector<double> largest(n_fields);
  for (const Field field : all_fields)
    for (unsigned int row = space.owned_ranges[field].begin; row < space.owned_ranges[field].end;
         ++row)
      largest[field] = std::max(largest[field], std::abs(y.local_element(row)));
  dealii::Utilities::MPI::max(largest, space.communicator, largest);

  collectively(space.communicator, [&] {
    for (const auto &[index, form] : share.leftovers) {
      double sum = 0;
      double size = 0;
      const auto add = [&](double term) {
        sum += term;
        size += std::abs(term);
      };
      for (const auto &[dof, weight] : form.unknowns)
        add(weight * known(dof));
      for (const auto &[other, weight] : form.values)
        add(weight * values[other]);
      const Relation &relation = share.relations[index];
      const Field field = space.field_of(space.component_of(relation.terms.front().first));
      if (relation.kind != Relation::hanging && relation.is_strict &&
          std::abs(sum) > contradiction * size + zero_share * largest[field])
        refuse_relation(space, relation, linkage_of(relation), time);
    }
  });
}

Vector Constraints::nodal_reactions(const Vector &imbalance,
                                    const std::vector<bool> &is_prescribed) const {
  Vector reactions = imbalance;
  for (unsigned int row = 0; row < reactions.locally_owned_size(); ++row)
    reactions.local_element(row) *= is_prescribed[row] ? 1 : 0;

  // The leaders bear the opposite of what holds a follower.
  Vector condensed = reactions;
  ties.condense(condensed);
  reactions.sadd(2, -1, condensed);
  return reactions;
}

std::vector<double> Constraints::multipliers(const Vector &reduced) const {
  std::vector<double> forces(share.relations.size());
  for (const auto &[follower, form] : share.followers)
    for (const auto &[index, weight] : form.values)
      forces[index] += weight * reduced(follower);
  return forces;
}

std::vector<double> Constraints::whole_multipliers(const Vector &reduced) const {
  std::vector<double> forces = multipliers(reduced);
  sharing.merge(forces, [](double &sum, double part) { sum += part; });
  return forces;
}

const Linkage *Constraints::linkage_of(const Relation &relation) const {
  const bool has_one = relation.kind == Relation::link || relation.kind == Relation::guide;
  return has_one ? linkages[relation.source] : nullptr;
}

unsigned int Constraints::source_of(const Relation &relation) const {
  if (const Linkage *linkage = linkage_of(relation))
    return linkage->source;
  if (relation.kind == Relation::extension)
    return space.model.boundaries.size() + relation.source;
  return relation.kind == Relation::normal || relation.kind == Relation::coupled ||
                 relation.kind == Relation::equation
             ? relation.source
             : no_index;
}

void Constraints::add_reactions(const Vector &reduced, std::vector<Resultant> &resultants) const {
  const std::vector<double> forces = multipliers(reduced);
  for (std::size_t index = 0; index < share.relations.size(); ++index)
    if (const Relation &relation = share.relations[index];
        source_of(relation) != no_index && relation.kind != Relation::coupled) // Those cancel.
      for (const auto &[dof, factor] : relation.terms)
        if (const unsigned int c = space.component_of(dof); c <= space.dimension)
          resultants[source_of(relation)][c] += forces[index] * factor;
}

std::map<unsigned int, double> Constraints::multipliers_of(const Linkage &linkage,
                                                           const Vector &reduced) const {
  const std::vector<double> forces = whole_multipliers(reduced);
  std::map<unsigned int, double> own;
  for (std::size_t index = 0; index < forces.size(); ++index)
    if (linkage_of(share.relations[index]) == &linkage)
      own[share.relations[index].number] = forces[index];
  return own;
}

Vector Constraints::reactions_of(unsigned int source, const Vector &reduced) const {
  return reactions_where([&](const Relation &own) { return source_of(own) == source; }, reduced);
}

Vector Constraints::reactions_of(const Linkage &linkage, const Vector &reduced) const {
  return reactions_where([&](const Relation &own) { return linkage_of(own) == &linkage; }, reduced);
}

Vector Constraints::reactions_where(const std::function<bool(const Relation &)> &counts,
                                    const Vector &reduced) const {
  Vector reactions(space.partition);
  const std::vector<double> forces = whole_multipliers(reduced);
  for (std::size_t index = 0; index < share.relations.size(); ++index)
    if (counts(share.relations[index]))
      for (const auto &[dof, factor] : share.relations[index].terms)
        if (space.partition->in_local_range(dof))
          reactions(dof) += forces[index] * factor;
  return reactions;
}

} // namespace tertium
