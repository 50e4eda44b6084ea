#pragma once

#include "base/parallel/collective.h"
#include "contact/search/patch_search.h"

namespace tertium {

/// A surface whose patches stay on their ranks. A search goes to those ranks whose boxes are near
/// enough, and finds what one SurfaceSearch of all patches would. Collective throughout.
class DistributedSurface {
public:
  struct Address {
    unsigned int rank, patch;
  };

  /// As SurfaceSearch::Hit, with what matters of the patch.
  struct Hit {
    Address address;
    Point3 point;
    double distance;
    bool is_square;
    Vector3 normal;
    double size;
    bool on_solid, is_tied;
    unsigned int solid;
  };
  using Hits = std::vector<std::optional<Hit>>;

  /// The arguments of SurfaceSearch::opposite().
  struct Look {
    Point3 from;
    Vector3 normal;
    bool on_solid;

    /// Which patches count although the point lies deep behind them.
    enum Passed { none, all, those_before_origin } passed = none;
    Point3 origin = {}; ///< Where the point was in the drawn shape.
  };

  struct Ray {
    Point3 from;
    Vector3 direction;
    Address start; ///< It does not meet this patch.
  };

  /// @p patches must outlive this, and so must their @p drawn shape, which a look by origin needs.
  DistributedSurface(MPI_Comm communicator, const std::vector<Patch> &patches,
                     const std::vector<Patch> *drawn = nullptr);

  Hits opposite(const std::vector<Look> &looks) const;

  Hits ahead(const std::vector<Ray> &rays) const;

  /// From the centre of one of this rank's patches, along its normal plus @p tilt.
  Ray ray_from(unsigned int patch, const Vector3 &tilt = {}) const;

private:
  /// The patches of one rank whose normals point mainly one way.
  struct Group {
    unsigned int rank = 0;
    dealii::BoundingBox<3> box, normals;
    bool on_solid = false;

    // No hit on it can be nearer than these. Infinite if there can be none.
    double least_distance(const Look &look) const;
    double least_distance(const Ray &ray) const;
  };

  /// The ranks that may have a hit within @p reach, the nearest first.
  template <typename Query>
  std::vector<unsigned int> ranks_within(const Query &query, double reach) const;

  template <typename Query>
  Hits nearest_hits(const std::vector<Query> &queries) const;

  template <typename Query>
  Mail<std::optional<Hit>> ask(const Mail<Query> &queries) const;

  std::optional<SurfaceSearch::Hit> answer(const Look &look) const;
  std::optional<SurfaceSearch::Hit> answer(const Ray &ray) const;

  const MPI_Comm communicator;
  const unsigned int rank;
  const std::vector<Patch> &patches;
  const std::vector<Patch> *const drawn;
  const SurfaceSearch search;
  std::vector<Group> groups; // of all ranks, in their order
};

/// The entries of the ranks' @p items by patch, at the @p addresses. Collective.
template <typename Item>
std::vector<Item> fetch_items(MPI_Comm communicator, const std::vector<Item> &items,
                              const std::vector<DistributedSurface::Address> &addresses) {
  Mail<unsigned int> wanted;
  for (const DistributedSurface::Address &address : addresses)
    wanted[address.rank].push_back(address.patch);
  Mail<Item> found;
  for (const auto &[rank, indices] : exchange_items(communicator, wanted))
    for (const unsigned int index : indices)
      found[rank].push_back(items[index]);
  found = exchange_items(communicator, found);
  std::map<unsigned int, std::size_t> taken;
  std::vector<Item> fetched;
  fetched.reserve(addresses.size());
  for (const DistributedSurface::Address &address : addresses)
    fetched.push_back(found[address.rank][taken[address.rank]++]);
  return fetched;
}

} // namespace tertium
