#include "discretization/between/gap_ties.h"

namespace tertium {
namespace {

Combined without_followers(const Combined &terms, const std::map<GlobalDof, LinearForm> &others) {
  Combined leaders;
  for (const auto &[dof, weight] : terms)
    if (const auto found = others.find(dof); found == others.end())
      leaders.emplace_back(dof, weight);
    else
      for (const auto &[leader, factor] : found->second.unknowns)
        leaders.emplace_back(leader, weight * factor);
  std::sort(leaders.begin(), leaders.end());
  Combined merged;
  for (const auto &term : leaders)
    if (!merged.empty() && merged.back().first == term.first)
      merged.back().second += term.second;
    else
      merged.push_back(term);
  return merged;
}

} // namespace

GapTies::GapTies(const Space &space, const std::map<GlobalDof, LinearForm> &others) {
  const unsigned int dimension = space.dimension;
  for (const Cell &cell : space.cells)
    for (unsigned int v = 0; v < cell.n_nodes() && cell.is_meshed(); ++v) {
      const GapCell &gap = space.gaps.mesh->cells[cell.gap_cell];
      const Positions &skin = space.gaps.skin().nodes;
      Vector3 offset = skin[gap.key.node] - space.node(cell, v).position;
      for (const GapCell::Link &link : gap.links)
        offset += gap.weight(link, v) * (skin[link.node] - skin[gap.key.node]);
      if (v == dimension)
        offset += gap.slack * gap.meshed.normal;

      for (unsigned int c = 0; c <= dimension; ++c) {
        if (!space.solves_for(c))
          continue;
        Follower &follower = followers[space.global_dof(space.node(cell, v), c)];
        for (const GapCell::Link &link : gap.links)
          if (const double weight = gap.weight(link, v); weight != 0)
            follower.on_skin.emplace_back(space.skin_dofs.dof(link.node, c, dimension), weight);
        follower.leaders = without_followers(follower.on_skin, others);
        follower.offset = c < dimension ? offset[c] : 0;
      }
    }
}

void GapTies::set_offsets(const std::map<GlobalDof, LinearForm> &others, Vector &y) const {
  const WithGhosts known(y);
  for (const auto &[dof, follower] : followers) {
    double offset = follower.offset;
    if (!others.empty())
      for (const auto &[tied, weight] : follower.on_skin)
        offset += others.count(tied) > 0 ? weight * known.vector(tied) : 0;
    y.local_element(y.get_partitioner()->global_to_local(dof)) = offset;
  }
}

} // namespace tertium
