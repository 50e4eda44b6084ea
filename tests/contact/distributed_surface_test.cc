#include "contact/search/distributed_surface.h"

namespace tertium {
namespace {

constexpr unsigned int strip_length = 30;

/// A unit square at this height, from x on.
Patch square(double x, double height, double normal) {
  Patch patch{{}, Point3(0, 0, normal), 0.25, true};
  for (unsigned int k = 0; k < patch.points.size(); ++k) {
    const unsigned int row = k / 3;
    patch.points[k] = Point3(x + 0.5 * (k % 3), 0.5 * row, height);
  }
  return patch;
}

/// A floor at z = 0 under a ceiling that rises by 0.1 with each square. The squares are dealt out
/// in turn, so that the box of every rank is near.
class ParallelSurface : public testing::Test {
protected:
  ParallelSurface() {
    for (unsigned int k = 0; k < strip_length; ++k) {
      if (k % n_ranks == rank)
        patches.push_back(square(k, 1 + 0.1 * k, -1));
      if (rank + 1 == n_ranks)
        patches.push_back(square(k, 0, 1));
    }
  }

  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
  std::vector<Patch> patches;
};

TEST_F(ParallelSurface, FindsTheNearestFacingPointOnAnyRank) {
  std::vector<DistributedSurface::Look> looks;
  for (unsigned int k = 0; k < strip_length; ++k)
    looks.push_back({Point3(k + 0.5, 0.5, 0), Point3(0, 0, 1), true});
  looks.push_back({Point3(0.5, 0.5, 0.5), Point3(1, 0, 0), true});
  const DistributedSurface::Hits hits = DistributedSurface(MPI_COMM_WORLD, patches).opposite(looks);
  EXPECT_FALSE(hits.back());
  for (unsigned int k = 0; k < strip_length; ++k) {
    // Once the ceiling is high enough, the edge of the lower square before is nearer.
    const double above = 1 + 0.1 * k;
    const double nearest = k == 0 ? above : std::min(above, std::hypot(0.5, above - 0.1));
    ASSERT_TRUE(hits[k]);
    EXPECT_NEAR(hits[k]->distance, nearest, 1e-12);
    EXPECT_EQ(hits[k]->address.rank, (nearest < above ? k - 1 : k) % n_ranks);
  }
}

TEST_F(ParallelSurface, FollowsRaysAndFetchesWhatTheyMeet) {
  const DistributedSurface surface(MPI_COMM_WORLD, patches);
  std::vector<DistributedSurface::Ray> rays;
  for (unsigned int index = 0; index < patches.size(); ++index)
    rays.push_back(surface.ray_from(index));
  rays.push_back({Point3(100, 0.5, 0.5), Point3(0, 0, 1), {n_ranks, 0}});
  const DistributedSurface::Hits hits = surface.ahead(rays);
  EXPECT_FALSE(hits.back());
  std::vector<DistributedSurface::Address> met;
  for (unsigned int index = 0; index < patches.size(); ++index)
    met.push_back(hits[index].value().address);
  const std::vector<Patch> others = fetch_items(MPI_COMM_WORLD, patches, met);
  for (unsigned int index = 0; index < patches.size(); ++index) {
    const double x = patches[index].points[0][0];
    EXPECT_NEAR(hits[index]->distance, 1 + 0.1 * x, 1e-12);
    EXPECT_EQ(others[index].points[0][0], x);
    EXPECT_EQ(others[index].normal, -patches[index].normal);
  }
}

TEST(SurfaceSearch, FindsHowFarAPointLiesBehindAnEdgeWhateverItsRoundoff) {
  for (unsigned int sample = 0; sample < 200; ++sample) {
    Patch edge{{}, Point3(1, 0, 0), 0.025, true};
    for (unsigned int k = 0; k < edge.points.size(); ++k)
      edge.points[k] = Point3(1e-4 * std::sin(1.0 + sample * (k % 3)), 0.25 * (k % 3), 0);
    const std::vector<Patch> patches{edge};
    const auto hit = SurfaceSearch(patches).opposite(Point3(-0.4, 0.25, 0), Point3(-1, 0, 0), true,
                                                     [](const Patch &) { return false; });
    ASSERT_TRUE(hit) << sample;
    EXPECT_NEAR(hit->distance, -0.4, 2e-4);
  }
}

} // namespace
} // namespace tertium
