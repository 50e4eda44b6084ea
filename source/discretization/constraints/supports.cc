#include "discretization/constraints/supports.h"

#include "base/parallel/directory.h"

namespace tertium {

Supports::Supports(const Space &space, const Conditions &conditions,
                   const std::vector<Spring> &springs, const Bodies &bodies)
    : space(space), bodies(bodies), n_modes(count_rigid_motions(space.dimension) + 1),
      doubts(bodies.all.size() * n_modes),
      node_at(space.partition->locally_owned_size(), no_index) {
  for (unsigned int node = 0; node < space.nodes.size(); ++node)
    for (unsigned int c = 0; c <= space.dimension && space.owns(space.nodes[node]); ++c)
      node_at[space.dof(space.nodes[node], c)] = node;
  grams.assign(bodies.all.size(), dealii::FullMatrix<double>(n_modes, n_modes));
  is_free.resize(bodies.all.size());
  for (const auto &[node, component, boundary] : conditions.prescriptions)
    for (unsigned int m = 0; m < n_modes && bodies.of_node[node] != no_index; ++m)
      for (unsigned int n = 0; n < n_modes; ++n)
        grams[bodies.of_node[node]](m, n) +=
            bodies.mode_at(node, m, component) * bodies.mode_at(node, n, component);
  add_springs(springs);
  Letters<Share> shares;
  const Constraints &constraints = conditions.constraints();
  for (std::size_t index = 0; index < constraints.relations().size(); ++index)
    add_shares(constraints.relations()[index], constraints.numbers()[index], shares);
  std::uint64_t number = std::numeric_limits<std::uint64_t>::max();
  for (const Linkage *linkage : conditions.linkages)
    for (const Relation &restraint : linkage->restraints)
      add_shares(restraint, number--, shares);
  const std::vector<Link> links = add_rows(meet(space.communicator, shares));

  std::vector<double> sums;
  for (const dealii::FullMatrix<double> &gram : grams)
    sums.insert(sums.end(), &gram(0, 0), &gram(0, 0) + gram.n_elements());
  dealii::Utilities::MPI::sum(sums, space.communicator, sums);
  dealii::Utilities::MPI::sum(doubts, space.communicator, doubts);
  for (std::size_t body = 0; body < grams.size(); ++body)
    grams[body].fill(&sums[body * n_modes * n_modes]);

  std::set<unsigned int> linked;
  for (const Link &link : links)
    linked.insert(link.one);
  for (unsigned int body = 0; body < grams.size(); ++body)
    if (linked.count(body) == 0)
      find_free_modes({body}, {});
  find_free_modes({linked.begin(), linked.end()}, links);
}

void Supports::add_springs(const std::vector<Spring> &springs) {
  for (const Spring &spring : springs) {
    const unsigned int body = bodies.of_node[spring.node];
    if (body == no_index)
      continue;
    dealii::FullMatrix<double> in_its_modes(n_modes, n_modes);
    for (unsigned int m = 0; m < n_modes; ++m) {
      in_its_modes(m, m) = m + 1 < n_modes ? spring.length / bodies.all[body].size : 1;
      for (unsigned int i = 0; i < space.dimension; ++i)
        in_its_modes(i, m) = bodies.mode_at(spring.node, m, i);
    }
    grams[body].triple_product(spring.stiffness, in_its_modes, in_its_modes, true);
  }
}

void Supports::add_shares(const Relation &relation, std::uint64_t number, Letters<Share> &shares) {
  for (const auto &[dof, factor] : relation.terms) {
    if (relation.is_inner() || !space.partition->in_local_range(dof))
      continue;
    const unsigned int node = node_at[space.partition->global_to_local(dof)];
    const unsigned int body = node == no_index ? no_index : bodies.of_node[node];
    if (shares.empty() || shares.back().first != number || shares.back().second.body != body)
      shares.emplace_back(number, Share{body, {}});
    for (unsigned int m = 0; m < n_modes && body != no_index; ++m) {
      const double mode = bodies.mode_at(node, m, space.component_of(dof));
      shares.back().second.values[m] += factor * mode;
      doubts[body * n_modes + m] += std::pow(2 * relation.uncertainty * mode, 2);
    }
  }
}

std::vector<Supports::Link> Supports::add_rows(const Letters<Share> &shares) {
  std::map<std::uint64_t, std::map<unsigned int, Modes>> rows;
  for (const auto &[number, share] : shares)
    for (unsigned int m = 0; m < n_modes; ++m)
      rows[number][share.body][m] += share.values[m];

  std::map<std::pair<unsigned int, unsigned int>, std::array<Modes, most_modes>> products;
  for (const auto &[number, row] : rows) {
    if (row.count(no_index) > 0) // One that reaches outside the bodies holds nothing.
      continue;
    for (const auto &[one, its] : row)
      for (const auto &[other, others] : row) {
        auto &sums = products[{one, other}];
        for (unsigned int m = 0; m < n_modes * n_modes; ++m)
          sums[m / n_modes][m % n_modes] += its[m / n_modes] * others[m % n_modes];
      }
  }
  std::vector<Link> links;
  for (const auto &[pair, sums] : products)
    if (pair.first != pair.second)
      links.push_back({pair.first, pair.second, sums});
    else
      for (unsigned int m = 0; m < n_modes * n_modes; ++m)
        grams[pair.first](m / n_modes, m % n_modes) += sums[m / n_modes][m % n_modes];
  return gather_items(space.communicator, links, true);
}

void Supports::find_free_modes(const std::vector<unsigned int> &group,
                               const std::vector<Link> &links) {
  constexpr double relative_roundoff = 1e-11;
  constexpr double absolute_roundoff = 1e-20;
  const auto first_of = [&](unsigned int body) {
    return n_modes * (std::lower_bound(group.begin(), group.end(), body) - group.begin());
  };
  dealii::FullMatrix<double> gram(group.size() * n_modes, group.size() * n_modes);
  for (const unsigned int body : group)
    gram.fill(grams[body], first_of(body), first_of(body));
  for (const auto &[one, other, products] : links)
    for (unsigned int m = 0; m < n_modes * n_modes; ++m)
      gram(first_of(one) + m / n_modes, first_of(other) + m % n_modes) +=
          products[m / n_modes][m % n_modes];

  for (std::size_t k = 0; k < gram.m(); ++k) {
    const unsigned int body = group[k / n_modes];
    const unsigned int mode = k % n_modes;
    const double pivot = gram(k, k);
    is_free[body].push_back(std::abs(pivot) <=
                            relative_roundoff * std::abs(grams[body](mode, mode)) +
                                absolute_roundoff + doubts[body * n_modes + mode]);
    for (std::size_t row = k + 1; row < gram.m() && !is_free[body].back(); ++row)
      for (std::size_t column = k + 1; column < gram.m() && gram(row, k) != 0; ++column)
        gram(row, column) -= gram(row, k) * gram(k, column) / pivot;
  }
}

} // namespace tertium
