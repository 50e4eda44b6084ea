#include "base/parallel/sharing.h"

#include <deal.II/base/mpi.h>

namespace tertium {
namespace {

TEST(ParallelSharing, SumsCopiesAndGivesEachItemOneOwner) {
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);

  // The ends of this rank's piece of a line, in falling order, and an item that all ranks have.
  const std::vector<std::uint64_t> keys{rank + 1, 1000, rank};
  const Sharing sharing(MPI_COMM_WORLD, keys);
  std::vector<unsigned int> counts(keys.size(), 1);
  sharing.merge(counts, [](unsigned int &count, unsigned int copy) { count += copy; });
  EXPECT_THAT(counts, testing::ElementsAre(rank + 1 < n_ranks ? 2 : 1, n_ranks, rank > 0 ? 2 : 1));

  const std::vector<std::uint64_t> owned = sharing.owned_of(keys);
  EXPECT_EQ(owned.size(), rank == 0 ? 3 : 1);
  EXPECT_EQ(sharing.with_copies(owned), keys);
}

} // namespace
} // namespace tertium
