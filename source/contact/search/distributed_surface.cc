#include "contact/search/distributed_surface.h"

#include <numeric>

namespace tertium {
namespace {

constexpr double no_hit = std::numeric_limits<double>::infinity();

/// Each round asks this many times the ranks of the one before.
constexpr std::size_t growth_of_round = 4;

/// One of the six along the axes.
unsigned int main_direction(const Vector3 &normal) {
  unsigned int axis = 0;
  for (unsigned int i = 1; i < 3; ++i)
    axis = std::abs(normal[i]) > std::abs(normal[axis]) ? i : axis;
  return 2 * axis + (normal[axis] < 0 ? 1 : 0);
}

} // namespace

double DistributedSurface::Group::least_distance(const Look &look) const {
  double least_cosine = 0;
  Vector3 outside;
  for (unsigned int i = 0; i < 3; ++i) {
    least_cosine +=
        std::min(look.normal[i] * normals.lower_bound(i), look.normal[i] * normals.upper_bound(i));
    outside[i] = look.from[i] - std::clamp(look.from[i], box.lower_bound(i), box.upper_bound(i));
  }
  return (look.on_solid || on_solid) && least_cosine < SurfaceSearch::facing_cosine ? outside.norm()
                                                                                    : no_hit;
}

double DistributedSurface::Group::least_distance(const Ray &ray) const {
  double entry = 0;
  double exit = no_hit;
  for (unsigned int i = 0; i < 3; ++i) {
    const double below = box.lower_bound(i) - ray.from[i];
    const double above = box.upper_bound(i) - ray.from[i];
    if (const double speed = ray.direction[i]; speed != 0) {
      entry = std::max(entry, std::min(below / speed, above / speed));
      exit = std::min(exit, std::max(below / speed, above / speed));
    } else if (below > 0 || above < 0) {
      return no_hit;
    }
  }
  return entry <= exit ? entry : no_hit;
}

DistributedSurface::DistributedSurface(MPI_Comm communicator, const std::vector<Patch> &patches,
                                       const std::vector<Patch> *drawn)
    : communicator(communicator), rank(dealii::Utilities::MPI::this_mpi_process(communicator)),
      patches(patches), drawn(drawn), search(patches) {
  std::map<unsigned int, Group> by_direction;
  for (const Patch &patch : patches) {
    const Point3 normal(patch.normal);
    const Group own{rank, patch.bounds(), dealii::BoundingBox<3>(std::pair(normal, normal)),
                    patch.on_solid};
    Group &group = by_direction.emplace(main_direction(normal), own).first->second;
    group.box.merge_with(own.box);
    group.normals.merge_with(own.normals);
    group.on_solid = group.on_solid || own.on_solid;
  }
  for (const auto &[direction, group] : by_direction)
    groups.push_back(group);
  groups = gather_items(communicator, groups, true);
}

std::optional<SurfaceSearch::Hit> DistributedSurface::answer(const Look &look) const {
  if (look.passed == Look::none)
    return search.opposite(look.from, look.normal, look.on_solid);
  return search.opposite(look.from, look.normal, look.on_solid, [&](const Patch &patch) {
    if (look.passed == Look::all)
      return false;
    const Patch &as_drawn = (*drawn)[&patch - patches.data()];
    return (look.origin - as_drawn.points[4]) * as_drawn.normal <= 0;
  });
}

std::optional<SurfaceSearch::Hit> DistributedSurface::answer(const Ray &ray) const {
  return search.ahead_of(ray.from, ray.direction,
                         ray.start.rank == rank ? &patches[ray.start.patch] : nullptr);
}

template <typename Query>
std::vector<unsigned int> DistributedSurface::ranks_within(const Query &query, double reach) const {
  std::vector<std::pair<double, unsigned int>> near;
  for (const Group &group : groups)
    if (const double distance = group.least_distance(query); distance < reach) {
      if (near.empty() || near.back().second != group.rank)
        near.emplace_back(distance, group.rank);
      near.back().first = std::min(near.back().first, distance);
    }
  std::sort(near.begin(), near.end());
  std::vector<unsigned int> ranks(near.size());
  std::transform(near.begin(), near.end(), ranks.begin(), [](auto &pair) { return pair.second; });
  return ranks;
}

template <typename Query>
Mail<std::optional<DistributedSurface::Hit>>
DistributedSurface::ask(const Mail<Query> &queries) const {
  Mail<std::optional<Hit>> answers;
  for (const auto &[from, theirs] : exchange_items(communicator, queries))
    for (const Query &query : theirs) {
      std::optional<Hit> &reply = answers[from].emplace_back();
      if (const auto hit = answer(query))
        reply = Hit{{rank, static_cast<unsigned int>(hit->patch - patches.data())},
                    hit->point,
                    hit->distance,
                    hit->is_square,
                    hit->patch->normal,
                    hit->patch->size(),
                    hit->patch->on_solid,
                    hit->patch->is_tied,
                    hit->patch->solid};
    }
  return exchange_items(communicator, answers);
}

template <typename Query>
DistributedSurface::Hits DistributedSurface::nearest_hits(const std::vector<Query> &queries) const {
  Hits best(queries.size());
  const auto reach_of = [](const std::optional<Hit> &hit) {
    return hit ? std::abs(hit->distance) : no_hit;
  };
  std::vector<std::size_t> open(queries.size());
  std::iota(open.begin(), open.end(), 0);
  for (std::size_t asked = 0, count = 1; dealii::Utilities::MPI::max(open.size(), communicator) > 0;
       asked += count, count *= growth_of_round) {
    Mail<Query> sent;
    Mail<std::size_t> senders;
    for (const std::size_t index : std::exchange(open, {})) {
      const std::vector<unsigned int> ranks = ranks_within(queries[index], reach_of(best[index]));
      for (std::size_t k = asked; k < std::min(asked + count, ranks.size()); ++k) {
        sent[ranks[k]].push_back(queries[index]);
        senders[ranks[k]].push_back(index);
      }
      if (ranks.size() > asked + count)
        open.push_back(index);
    }
    for (const auto &[from, hits] : ask(sent))
      for (std::size_t k = 0; k < hits.size(); ++k)
        if (std::optional<Hit> &hit = best[senders[from][k]]; reach_of(hits[k]) < reach_of(hit))
          hit = hits[k];
  }
  return best;
}

DistributedSurface::Hits DistributedSurface::opposite(const std::vector<Look> &looks) const {
  return nearest_hits(looks);
}

DistributedSurface::Hits DistributedSurface::ahead(const std::vector<Ray> &rays) const {
  return nearest_hits(rays);
}

DistributedSurface::Ray DistributedSurface::ray_from(unsigned int patch,
                                                     const Vector3 &tilt) const {
  return {patches[patch].points[4], patches[patch].normal + tilt, {rank, patch}};
}

} // namespace tertium
