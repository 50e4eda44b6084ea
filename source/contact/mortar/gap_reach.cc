#include "contact/mortar/gap_reach.h"

namespace tertium {
namespace {

/// A gap may close if it is this many faces wider than the least one between its two bodies.
constexpr double reach_in_faces = 3;

/// The integrals over a facet cost about this many looks from it.
constexpr double cost_of_integrals = 20;

} // namespace

GapReach::GapReach(const GapMesher &mesher, std::unique_ptr<const SharedView> view)
    : shared(std::move(view)), sharp_points(find_sharp_points(shared->view, shared->own)),
      mesher(mesher), skin(*shared->part), pairs(find_facing_pairs(shared->view, shared->own)) {
  for (const FacingPair &pair : pairs)
    note(bodies(pair.face, pair.opposite), pair.gap);
  for (const SharpPoint &point : sharp_points)
    note(bodies(point.face, point.sight.face), point.sight.distance);
  const std::vector<std::pair<BodyPair, double>> own(least_gaps.begin(), least_gaps.end());
  for (const auto &[pair, gap] : gather_items(mesher.skin.communicator(), own, true))
    note(pair, gap);
}

GapReach::BodyPair GapReach::bodies(unsigned int face, unsigned int opposite) const {
  return std::minmax(skin.faces[face].body, skin.faces[opposite].body);
}

void GapReach::note(const BodyPair &pair, double gap) {
  double &least = least_gaps.try_emplace(pair, gap).first->second;
  least = std::min(least, gap);
}

unsigned int GapReach::medium(unsigned int face, unsigned int opposite) const {
  return mesher.medium_between(skin.faces[face], skin.faces[opposite]);
}

bool GapReach::reaches(unsigned int face, unsigned int opposite, double gap) const {
  // A body that only contact holds needs cells however far off it starts.
  const BodyPair pair = bodies(face, opposite);
  const auto least = least_gaps.find(pair);
  const double start =
      pair.first == pair.second || least == least_gaps.end() ? 0 : std::max(0.0, least->second);
  return mesher.medium(medium(face, opposite)).conducts ||
         gap < start + reach_in_faces * std::max(skin.faces[face].size, skin.faces[opposite].size);
}

std::vector<double> GapReach::work() const {
  std::vector<double> costs(skin.n_original_faces);
  for (unsigned int face = 0; face < costs.size(); ++face)
    costs[face] = skin.first_facets[face + 1] - skin.first_facets[face];
  for (const auto &[face, opposite, gap] : pairs)
    if (skin.is_secondary(face, opposite) && medium(face, opposite) != no_index &&
        reaches(face, opposite, gap))
      costs[face] += cost_of_integrals;
  return costs;
}

} // namespace tertium
