#include "discretization/constraints/supports.h"

#include "base/parallel/collective.h"

namespace tertium {

Supports::Supports(const Space &space, const Conditions &conditions,
                   const std::vector<Spring> &springs, const Bodies &bodies)
    : space(space), bodies(bodies), n_modes(count_rigid_motions(space.dimension) + 1),
      doubts(bodies.all.size() * n_modes) {
  grams.assign(bodies.all.size(), dealii::FullMatrix<double>(n_modes, n_modes));
  is_free.resize(bodies.all.size());
  for (const auto &[node, component, boundary] : conditions.prescriptions)
    for (unsigned int m = 0; m < n_modes && bodies.of_node[node] != no_index; ++m)
      for (unsigned int n = 0; n < n_modes; ++n)
        grams[bodies.of_node[node]](m, n) +=
            bodies.mode_at(node, m, component) * bodies.mode_at(node, n, component);
  add_springs(springs);
  std::vector<Row> rows = relation_rows(conditions.constraints().relations);
  for (const Linkage *linkage : conditions.linkages)
    for (const Row &row : relation_rows(linkage->restraints))
      rows.push_back(row);

  std::vector<double> sums;
  for (const dealii::FullMatrix<double> &gram : grams)
    sums.insert(sums.end(), &gram(0, 0), &gram(0, 0) + gram.n_elements());
  dealii::Utilities::MPI::sum(sums, space.communicator, sums);
  dealii::Utilities::MPI::sum(doubts, space.communicator, doubts);
  for (std::size_t body = 0; body < grams.size(); ++body)
    grams[body].fill(&sums[body * n_modes * n_modes]);

  std::set<unsigned int> linked;
  std::vector<Row> links;
  for (const Row &row : rows) {
    for (const auto &[body, values] : row) {
      for (unsigned int m = 0; m < n_modes * n_modes; ++m)
        grams[body](m / n_modes, m % n_modes) += values[m / n_modes] * values[m % n_modes];
      if (row.size() > 1)
        linked.insert(body);
    }
    if (row.size() > 1)
      links.push_back(row);
  }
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

std::vector<Supports::Row> Supports::relation_rows(const std::vector<Relation> &relations) {
  struct Share {
    std::size_t relation;
    unsigned int body;
    Row::mapped_type values;
  };
  std::vector<unsigned int> node_at(space.partition->locally_owned_size(), no_index);
  for (unsigned int node = 0; node < space.nodes.size(); ++node)
    for (unsigned int c = 0; c <= space.dimension && space.owns(space.nodes[node]); ++c)
      node_at[space.dof(space.nodes[node], c)] = node;

  std::vector<Share> shares;
  for (std::size_t index = 0; index < relations.size(); ++index)
    for (const auto &[dof, factor] : relations[index].terms) {
      if (relations[index].is_inner() || !space.partition->in_local_range(dof))
        continue;
      const unsigned int node = node_at[space.partition->global_to_local(dof)];
      Share &share =
          shares.emplace_back(Share{index, node == no_index ? no_index : bodies.of_node[node], {}});
      for (unsigned int m = 0; m < n_modes && share.body != no_index; ++m) {
        const double mode = bodies.mode_at(node, m, space.component_of(dof));
        share.values[m] = factor * mode;
        doubts[share.body * n_modes + m] += std::pow(2 * relations[index].uncertainty * mode, 2);
      }
    }

  std::vector<Row> rows(relations.size());
  for (const Share &share : gather_items(space.communicator, shares, true))
    for (unsigned int m = 0; m < n_modes; ++m)
      rows[share.relation][share.body][m] += share.values[m];

  // One that reaches outside the bodies holds nothing.
  for (Row &row : rows)
    if (row.count(no_index) > 0)
      row.clear();
  return rows;
}

void Supports::find_free_modes(const std::vector<unsigned int> &group,
                               const std::vector<Row> &rows) {
  constexpr double relative_roundoff = 1e-11;
  constexpr double absolute_roundoff = 1e-20;
  const auto first_of = [&](unsigned int body) {
    return n_modes * (std::lower_bound(group.begin(), group.end(), body) - group.begin());
  };
  dealii::FullMatrix<double> gram(group.size() * n_modes, group.size() * n_modes);
  for (const unsigned int body : group)
    gram.fill(grams[body], first_of(body), first_of(body));
  for (const Row &row : rows)
    for (const auto &[one, its] : row)
      for (const auto &[other, others] : row)
        for (unsigned int m = 0; m < n_modes * n_modes && one != other; ++m)
          gram(first_of(one) + m / n_modes, first_of(other) + m % n_modes) +=
              its[m / n_modes] * others[m % n_modes];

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
