#include "discretization/constraints/constraints.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "discretization/relations/relation_sources.h"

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
  if (relation.kind == Relation::coupled)
    throw InputError(boundary.coupled_where, "'Coupled' of " + boundary.title + place + tail);
  throw InputError(boundary.normal_displacement.where,
                   "'Displacement normal' of " + boundary.title + place + tail);
}

} // namespace

Constraints::Constraints(Space &space, std::vector<Relation> all, const Linkages &linkages,
                         std::vector<bool> &is_fixed)
    : relations(std::move(all)), space(space), linkages(linkages), solved({}, {}) {
  if (relations.empty())
    return;
  solved = Elimination(relations, gather_fixed(is_fixed));
  TiePattern::Leaders leaders;
  for (const auto &follower : solved.followers)
    if (local_index(space.partition, follower.first) != no_index)
      leaders[follower.first] = leaders_of(follower.first);
  pattern = TiePattern(space, leaders);

  std::vector<GlobalDof> ghosts = std::move(pattern.unknowns);
  for (const Relation &relation : space.hanging)
    if (space.partition->in_local_range(relation.terms.front().first))
      for (const auto &term : relation.terms)
        ghosts.push_back(term.first);
  space.add_ghosts(std::move(ghosts));
  link(leaders);
}

void Constraints::link(const TiePattern::Leaders &leaders) {
  const auto local = [&](GlobalDof dof) { return space.partition->global_to_local(dof); };
  ties.exist = true;
  for (const auto &[follower, terms] : leaders)
    if (space.partition->in_local_range(follower))
      for (const auto &[leader, weight] : terms)
        ties.links.push_back({local(follower), local(leader), weight});
  hanging_ties.exist = !space.hanging.empty();
  for (const Relation &relation : space.hanging)
    if (const GlobalDof follower = relation.terms.front().first;
        space.partition->in_local_range(follower))
      for (auto term = relation.terms.begin() + 1; term != relation.terms.end(); ++term)
        hanging_ties.links.push_back({local(follower), local(term->first), -term->second});
}

std::set<GlobalDof> Constraints::gather_fixed(std::vector<bool> &is_fixed) const {
  const Partition &partition = space.partition;
  std::set<GlobalDof> fixed = flagged_among(space, is_fixed, unknowns_in(relations));

  // There, continuity comes before the exact value.
  for (const Relation &relation : relations)
    if (relation.kind == Relation::hanging &&
        std::all_of(relation.terms.begin(), relation.terms.end(),
                    [&](const auto &term) { return fixed.count(term.first) > 0; })) {
      const GlobalDof dof = relation.terms.front().first;
      fixed.erase(dof);
      if (partition->in_local_range(dof))
        is_fixed[partition->global_to_local(dof)] = false;
    }
  return fixed;
}

Combined Constraints::leaders_of(GlobalDof dof) const {
  const auto found = solved.followers.find(dof);
  if (found == solved.followers.end())
    return {};
  return {found->second.unknowns.begin(), found->second.unknowns.end()};
}

std::vector<unsigned int> Constraints::followers() const {
  std::vector<unsigned int> owned;
  for (const auto &follower : solved.followers)
    if (space.partition->in_local_range(follower.first))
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

  std::vector<double> values(relations.size());
  for (std::size_t index = 0; index < relations.size(); ++index) {
    const Relation &relation = relations[index];
    const unsigned int component = space.component_of(relation.terms.front().first);
    if (relation.kind == Relation::normal)
      values[index] = model.boundaries[relation.source].normal_displacement.ramped(
          relation.position, instant.time, instant.shortfall);
    else if (relation.kind == Relation::periodic && component <= space.dimension)
      values[index] = gradients[component] * relation.direction;
    else if (linkage_of(relation) != nullptr)
      values[index] = of_linkages[relation.source](relation);
  }

  for (unsigned int source = 0; source < model.extensions.size(); ++source) {
    const auto is_its = [source](const Relation &relation) {
      return relation.kind == Relation::extension && relation.source == source;
    };
    const auto first = std::find_if(relations.begin(), relations.end(), is_its);
    const std::vector<Relation> now = extension_relations(space, source, instant.time);
    if (!std::equal(now.begin(), now.end(), first, std::find_if_not(first, relations.end(), is_its),
                    [](const Relation &a, const Relation &b) { return a.terms == b.terms; }))
      throw InputError(model.extensions[source].where,
                       model.extensions[source].title +
                           " changes its constraints with time. Only their inhomogeneities may.");
    for (std::size_t k = 0; k < now.size(); ++k)
      values[first - relations.begin() + k] = now[k].direction[0];
  }
  return values;
}

void Constraints::set_offsets(const Instant &instant, Vector &y) const {
  if (relations.empty() && space.model.extensions.empty())
    return;
  const std::vector<double> values = values_at(instant);
  for (const auto &[follower, form] : solved.followers)
    if (space.partition->in_local_range(follower)) {
      y(follower) = 0;
      for (const auto &[relation, weight] : form.values)
        y(follower) += weight * values[relation];
    }
  check_leftovers(values, y, instant.time);
}

void Constraints::check_leftovers(const std::vector<double> &values, const Vector &y,
                                  double time) const {
  if (solved.leftovers.empty())
    return;
  const Partition &partition = space.partition;
  const bool adds_values = dealii::Utilities::MPI::this_mpi_process(space.communicator) == 0;
  std::vector<double> sums;
  std::vector<double> sizes;
  for (const auto &leftover : solved.leftovers) {
    double &sum = sums.emplace_back();
    double &size = sizes.emplace_back();
    const auto add = [&](double term) {
      sum += term;
      size += std::abs(term);
    };
    for (const auto &[dof, weight] : leftover.second.unknowns)
      add(partition->in_local_range(dof) ? weight * y(dof) : 0);
    for (const auto &[relation, weight] : leftover.second.values)
      add(adds_values ? weight * values[relation] : 0);
  }
  dealii::Utilities::MPI::sum(sums, space.communicator, sums);
  dealii::Utilities::MPI::sum(sizes, space.communicator, sizes);
  std::vector<double> largest(n_fields);
  for (const Field field : all_fields)
    for (unsigned int row = space.owned_ranges[field].begin; row < space.owned_ranges[field].end;
         ++row)
      largest[field] = std::max(largest[field], std::abs(y.local_element(row)));
  dealii::Utilities::MPI::max(largest, space.communicator, largest);

  std::size_t k = 0;
  for (const auto &leftover : solved.leftovers) {
    const Relation &relation = relations[leftover.first];
    const Field field = space.field_of(space.component_of(relation.terms.front().first));
    if (relation.kind != Relation::hanging && relation.is_strict &&
        std::abs(sums[k]) > contradiction * sizes[k] + zero_share * largest[field])
      refuse_relation(space, relation, linkage_of(relation), time);
    ++k;
  }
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
  std::vector<double> forces(relations.size());
  for (const auto &[follower, form] : solved.followers)
    if (space.partition->in_local_range(follower))
      for (const auto &[index, weight] : form.values)
        forces[index] += weight * reduced(follower);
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
  return relation.kind == Relation::normal || relation.kind == Relation::coupled ? relation.source
                                                                                 : no_index;
}

void Constraints::add_reactions(const Vector &reduced, std::vector<Resultant> &resultants) const {
  const std::vector<double> forces = multipliers(reduced);
  for (std::size_t index = 0; index < relations.size(); ++index)
    if (const Relation &relation = relations[index];
        source_of(relation) != no_index && relation.kind != Relation::coupled) // Those cancel.
      for (const auto &[dof, factor] : relation.terms)
        if (const unsigned int c = space.component_of(dof); c <= space.dimension)
          resultants[source_of(relation)][c] += forces[index] * factor;
}

std::vector<double> Constraints::multipliers_of(const Linkage &linkage,
                                                const Vector &reduced) const {
  const std::vector<double> forces = multipliers(reduced);
  std::vector<double> own;
  for (std::size_t index = 0; index < relations.size(); ++index)
    if (linkage_of(relations[index]) == &linkage)
      own.push_back(forces[index]);
  dealii::Utilities::MPI::sum(own, space.communicator, own);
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
  if (std::none_of(relations.begin(), relations.end(), counts))
    return reactions;
  std::vector<double> forces = multipliers(reduced);
  dealii::Utilities::MPI::sum(forces, space.communicator, forces);
  for (std::size_t index = 0; index < relations.size(); ++index)
    if (counts(relations[index]))
      for (const auto &[dof, factor] : relations[index].terms)
        if (space.partition->in_local_range(dof))
          reactions(dof) += forces[index] * factor;
  return reactions;
}

} // namespace tertium
