#include "output/overlap.h"

#include "base/collective.h"
#include "discretization/surface.h"

namespace tertium {
namespace {

/// The solids' whole surface with outward normals, on rank 0.
std::vector<Patch> gather_skin(const Space &space, const double *state) {
  const std::vector<Domain> &domains = space.model.domains;
  std::vector<Patch> patches;
  std::vector<bool> is_tied(space.faces.size());
  for (unsigned int medium = 0; medium < domains.size(); ++medium)
    if (domains[medium].is_meshed)
      for (const unsigned int face : faces_under(space, medium))
        is_tied[face] = true;
  for (const Face &face : space.faces)
    if (const Cell &cell = space.cells[face.cell];
        cell.owned && !domains[cell.domain].is_medium() &&
        (face.neighbour_domain == no_index || domains[face.neighbour_domain].is_medium())) {
      Patch &patch = patches.emplace_back(make_patch(space, face, state));
      patch.normal *= -1;
      patch.on_solid = true;
      patch.is_tied = is_tied[&face - space.faces.data()];
    }
  return gather_items(space.communicator, patches, false);
}

double size_of(const Patch &patch) {
  return patch.points[0].distance(patch.points[2]);
}

/// How deep the centre of a patch lies in a solid. It is inside if its normal next leaves one.
double depth_of(const Patch &patch, const SurfaceSearch &search) {
  const auto exit = search.ahead_of(patch);
  if (!exit || exit->patch->normal * patch.normal <= 0)
    return 0;

  // From inside, every ray does. One alone may have grazed a corner or a closed contact.
  const Vector3 along = patch.points[5] - patch.points[3];
  for (const double slope : {-0.3, 0.3}) {
    const Vector3 tilt = slope * along / along.norm();
    if (const auto other = search.ahead_of(patch, tilt);
        !other || other->patch->normal * (patch.normal + tilt) <= 0)
      return 0;
  }
  const auto entry =
      search.opposite(patch.points[4], patch.normal, true, [](const Patch &) { return false; });
  const double depth = entry ? std::min(exit->distance, std::abs(entry->distance)) : exit->distance;

  // A meshed medium keeps the mean gap over each face open, so unlike facets may cut each other.
  constexpr double share_of_face = 0.25;
  const auto allows = [&](const Patch &other) {
    return other.is_tied && depth < share_of_face * std::max(size_of(patch), size_of(other));
  };
  return (entry && allows(*entry->patch)) || allows(patch) ? 0 : depth;
}

} // namespace

bool Overlap::is_passage(double motion) const {
  constexpr double least_share_of_motion = 0.02;
  constexpr double sure_share_of_motion = 0.1;
  constexpr double share_of_cell = 0.25;
  return depth > std::clamp(share_of_cell * cell_size, least_share_of_motion * motion,
                            sure_share_of_motion * motion);
}

Overlap find_leap(const Space &space, const Conditions &conditions, unsigned int medium,
                  const double *earlier, const double *state) {
  const auto gather = [&](const double *shape) {
    std::vector<Patch> patches;
    for (const unsigned int face : surface_faces(space, conditions, medium))
      patches.push_back(make_patch(space, space.faces[face], shape));
    return gather_items(space.communicator, patches, false);
  };
  const std::vector<Patch> drawn = gather(nullptr);
  const std::vector<Patch> before = gather(earlier);
  const std::vector<Patch> after = gather(state);
  Overlap deepest;
  on_first_rank(space.communicator, [&] {
    const SurfaceSearch search_before(before);
    const SurfaceSearch search_after(after);
    for (std::size_t index = 0; index < before.size(); ++index) {
      const Patch &patch = after[index];
      const auto faced =
          search_before.opposite(before[index].points[4], before[index].normal, patch.on_solid);
      if (!faced || !faced->is_square)
        continue;
      const Patch &passed = after[faced->patch - before.data()];
      const double depth = std::min((passed.points[4] - patch.points[4]) * passed.normal,
                                    (patch.points[4] - passed.points[4]) * patch.normal);
      if (depth <= deepest.depth)
        continue;
      const auto facing = search_after.opposite(patch.points[4], patch.normal, patch.on_solid);
      if (!facing || (patch.points[4] - facing->point) * facing->patch->normal < -depth / 2)
        deepest = {depth, size_of(drawn[index]), drawn[index].points[4]};
    }
  });
  MPI_Bcast(&deepest, sizeof(deepest), MPI_BYTE, 0, space.communicator);
  return deepest;
}

Overlap find_solid_overlap(const Space &space, const double *state) {
  const std::vector<Patch> initial = gather_skin(space, nullptr);
  const std::vector<Patch> deformed = gather_skin(space, state);
  Overlap deepest;
  on_first_rank(space.communicator, [&] {
    const SurfaceSearch search(deformed);
    std::optional<SurfaceSearch> initial_search;
    for (std::size_t index = 0; index < deformed.size(); ++index) {
      const double depth = depth_of(deformed[index], search);
      if (depth <= deepest.depth)
        continue;
      if (!initial_search)
        initial_search.emplace(initial);

      // Parts that were drawn into each other are the user's business.
      const Patch &drawn = initial[index];
      if (const auto exit = initial_search->ahead_of(drawn);
          !exit || (exit->patch->normal * drawn.normal < 0 && exit->distance > 1e-8 * drawn.depth))
        deepest = {depth, size_of(drawn), drawn.points[4]};
    }
  });
  MPI_Bcast(&deepest, sizeof(deepest), MPI_BYTE, 0, space.communicator);
  return deepest;
}

} // namespace tertium
