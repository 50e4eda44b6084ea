#include "contact/search/overlap.h"

#include "contact/search/distributed_surface.h"

#include <numeric>

namespace tertium {
namespace {

using Indices = std::vector<unsigned int>;

/// This rank's part of the solids' whole surface, with outward normals.
std::vector<Patch> own_skin(const Space &space, const Conditions &conditions, const double *state,
                            const Indices &tied_faces) {
  const std::vector<Domain> &domains = space.model.domains;
  std::vector<Patch> patches;
  std::vector<bool> is_tied(space.faces.size());
  for (const unsigned int face : tied_faces)
    is_tied[face] = true;
  for (const Face &face : space.faces)
    if (const Cell &cell = space.cells[face.cell];
        cell.owned && !domains[cell.domain].is_medium() &&
        (face.neighbour_domain == no_index || domains[face.neighbour_domain].is_medium())) {
      Patch &patch = patches.emplace_back(make_patch(space, face, state));
      patch.normal *= -1;
      patch.on_solid = true;
      patch.is_on_seam = conditions.is_on_seam(face);
      patch.is_tied = is_tied[&face - space.faces.data()];
    }
  return patches;
}

/// The patches whose centres lie in a solid, and how far their normals go until they leave it.
std::map<unsigned int, double> find_buried(const std::vector<Patch> &patches,
                                           const DistributedSurface &surface,
                                           const CellPairFilter &may_pass) {
  Indices inside;
  for (unsigned int index = 0; index < patches.size(); ++index)
    if (!patches[index].is_on_seam)
      inside.push_back(index);
  std::map<unsigned int, double> exits;

  // From inside, every ray leaves a solid. One alone may have grazed a corner or a closed contact.
  for (const double slope : {0.0, -0.3, 0.3}) {
    std::vector<DistributedSurface::Ray> rays;
    for (const unsigned int index : inside) {
      const Vector3 along = patches[index].points[5] - patches[index].points[3];
      rays.push_back(surface.ray_from(index, slope * along / along.norm()));
    }
    const DistributedSurface::Hits hits = surface.ahead(rays);
    inside.clear();
    for (std::size_t k = 0; k < rays.size(); ++k)
      if (const unsigned int index = rays[k].start.patch;
          hits[k] && hits[k]->normal * rays[k].direction > 0 &&
          !may_pass(patches[index].solid, hits[k]->solid)) {
        inside.push_back(index);
        exits.emplace(index, hits[k]->distance);
      } else {
        exits.erase(index);
      }
  }
  return exits;
}

/// How deep the centres of patches lie in a solid, where that is a fault.
std::map<unsigned int, double> find_depths(MPI_Comm communicator, const std::vector<Patch> &patches,
                                           const CellPairFilter &may_pass) {
  const DistributedSurface surface(communicator, patches);
  const std::map<unsigned int, double> exits = find_buried(patches, surface, may_pass);
  std::vector<DistributedSurface::Look> looks;
  looks.reserve(exits.size());
  for (const auto &[index, exit] : exits)
    looks.push_back(
        {patches[index].points[4], patches[index].normal, true, DistributedSurface::Look::all});
  const DistributedSurface::Hits entries = surface.opposite(looks);

  // A meshed medium keeps the mean gap over each face open, so unlike facets may cut each other.
  constexpr double share_of_face = 0.25;
  std::map<unsigned int, double> depths;
  auto next_entry = entries.begin();
  for (const auto &[index, exit] : exits) {
    const Patch &patch = patches[index];
    const std::optional<DistributedSurface::Hit> &entry = *next_entry++;
    const double depth = entry ? std::min(exit, std::abs(entry->distance)) : exit;
    const double tied_size = entry && entry->is_tied ? std::max(patch.size(), entry->size)
                             : patch.is_tied         ? patch.size()
                                                     : 0;
    if (depth > 0 && depth >= share_of_face * tied_size)
      depths[index] = depth;
  }
  return depths;
}

std::vector<DistributedSurface::Look> looks_from_centres(const std::vector<Patch> &patches,
                                                         const Indices &indices) {
  std::vector<DistributedSurface::Look> looks;
  for (const unsigned int index : indices)
    looks.push_back({patches[index].points[4], patches[index].normal, patches[index].on_solid});
  return looks;
}

/// The patches that stood squarely before another and are now behind it, and by how much.
std::pair<Indices, std::vector<double>> find_passed(MPI_Comm communicator,
                                                    const std::vector<Patch> &before,
                                                    const std::vector<Patch> &after) {
  Indices all(before.size());
  std::iota(all.begin(), all.end(), 0);
  const DistributedSurface::Hits faced =
      DistributedSurface(communicator, before).opposite(looks_from_centres(before, all));
  Indices square;
  std::vector<DistributedSurface::Address> partners;
  for (const unsigned int index : all)
    if (faced[index] && faced[index]->is_square) {
      square.push_back(index);
      partners.push_back(faced[index]->address);
    }
  const std::vector<Patch> others = fetch_items(communicator, after, partners);
  Indices passed;
  std::vector<double> depths;
  for (std::size_t k = 0; k < square.size(); ++k) {
    const Patch &patch = after[square[k]];
    const Vector3 across = others[k].points[4] - patch.points[4];
    if (const double depth = std::min(across * others[k].normal, -across * patch.normal);
        depth > 0) {
      passed.push_back(square[k]);
      depths.push_back(depth);
    }
  }
  return {passed, depths};
}

} // namespace

bool Overlap::passes_through(double motion) const {
  constexpr double least_share_of_motion = 0.02;
  constexpr double sure_share_of_motion = 0.1;
  constexpr double share_of_cell = 0.25;
  return depth > std::clamp(share_of_cell * cell_size, least_share_of_motion * motion,
                            sure_share_of_motion * motion);
}

Overlap find_leap(const Space &space, const Conditions &conditions, unsigned int medium,
                  const double *earlier, const double *state) {
  const auto patches_of = [&](const double *shape) {
    std::vector<Patch> patches;
    for (const unsigned int face : surface_faces(space, conditions, medium))
      patches.push_back(make_patch(space, space.faces[face], shape));
    return patches;
  };
  const std::vector<Patch> drawn = patches_of(nullptr);
  const std::vector<Patch> after = patches_of(state);
  const auto [passed, depths] = find_passed(space.communicator, patches_of(earlier), after);
  const std::vector<DistributedSurface::Look> looks = looks_from_centres(after, passed);
  const DistributedSurface::Hits facing =
      DistributedSurface(space.communicator, after).opposite(looks);
  Overlap deepest;
  for (std::size_t k = 0; k < passed.size(); ++k)
    if (depths[k] > deepest.depth &&
        (!facing[k] || (looks[k].from - facing[k]->point) * facing[k]->normal < -depths[k] / 2))
      deepest = {depths[k], drawn[passed[k]].size(), drawn[passed[k]].points[4]};
  return item_of_least(space.communicator, -deepest.depth, deepest);
}

Overlap find_solid_overlap(const Space &space, const Conditions &conditions, const double *state,
                           const Indices &tied_faces, const CellPairFilter &may_pass) {
  const std::map<unsigned int, double> depths =
      find_depths(space.communicator, own_skin(space, conditions, state, tied_faces), may_pass);
  if (dealii::Utilities::MPI::max(depths.size(), space.communicator) == 0)
    return {};

  // Parts that were drawn into each other are the user's business.
  const std::vector<Patch> initial = own_skin(space, conditions, nullptr, tied_faces);
  const DistributedSurface surface(space.communicator, initial);
  std::vector<DistributedSurface::Ray> rays;
  rays.reserve(depths.size());
  for (const auto &[index, depth] : depths)
    rays.push_back(surface.ray_from(index));
  const DistributedSurface::Hits exits = surface.ahead(rays);
  Overlap deepest;
  auto next_exit = exits.begin();
  for (const auto &[index, depth] : depths) {
    const Patch &drawn = initial[index];
    const std::optional<DistributedSurface::Hit> &exit = *next_exit++;
    if (depth > deepest.depth &&
        (!exit || (exit->normal * drawn.normal < 0 && exit->distance > 1e-8 * drawn.depth)))
      deepest = {depth, drawn.size(), drawn.points[4]};
  }
  return item_of_least(space.communicator, -deepest.depth, deepest);
}

} // namespace tertium
