#include "solver/linear/factorization.h"

#include <deal.II/base/mpi.h>

#include <gtest/gtest.h>

#include <algorithm>

namespace {

bool has_a_machine_for_each_rank = false;

} // namespace

// Through MPI's profiling interface, the ranks of one machine can pass for a cluster.
// NOLINTNEXTLINE(readability-identifier-naming): The name is that of MPI.
extern "C" int MPI_Comm_split_type(MPI_Comm all, int type, int key, MPI_Info info, MPI_Comm *part) {
  return has_a_machine_for_each_rank ? PMPI_Comm_dup(MPI_COMM_SELF, part)
                                     : PMPI_Comm_split_type(all, type, key, info, part);
}

namespace tertium {
namespace {

/// A chain of springs, with @p n_rows nodes on each rank.
FactorPattern chain_pattern(int n_rows, double max_bytes) {
  const int first = n_rows * dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD);
  std::vector<int> rows;
  std::vector<int> columns;
  for (int row = first; row < first + n_rows; ++row)
    for (int column = std::max(row - 1, 0); column <= row; ++column) {
      rows.push_back(row);
      columns.push_back(column);
    }
  return {MPI_COMM_WORLD, n_rows, rows, columns, true, max_bytes};
}

TEST(ParallelFactorization, MustFitOnEachMachine) {
  namespace mpi = dealii::Utilities::MPI;
  constexpr double plenty = 1e12;
  FactorPattern pattern = chain_pattern(5000, plenty);
  const auto factors = Factorization::make(pattern, false);
  const auto least_bytes = [&] {
    double bytes = 0;
    while (!factors->fits_in(bytes))
      bytes += 1e6;
    return bytes;
  };
  const unsigned int n_ranks = mpi::n_mpi_processes(MPI_COMM_WORLD);
  const double on_one_machine = least_bytes();

  has_a_machine_for_each_rank = true;
  const double on_each_machine = least_bytes();
  const bool is_last = mpi::this_mpi_process(MPI_COMM_WORLD) == n_ranks - 1;
  EXPECT_FALSE(factors->fits_in(is_last ? 0 : plenty));
  has_a_machine_for_each_rank = false;

  EXPECT_EQ(on_each_machine == on_one_machine, n_ranks == 1);
  EXPECT_LE(on_each_machine, on_one_machine);
  EXPECT_GE(n_ranks * on_each_machine, on_one_machine);
}

TEST(ParallelFactorization, IsOrderedInTheMemoryOfTheFirstRank) {
  const bool is_first = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  EXPECT_NO_THROW(chain_pattern(100, is_first ? 1e12 : 0));
  EXPECT_THROW(chain_pattern(100, is_first ? 1000 : 1e12), FactorsTooLarge);
}

} // namespace
} // namespace tertium
