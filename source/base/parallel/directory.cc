#include "base/parallel/directory.h"

#include <deal.II/base/mpi.h>

namespace tertium {

unsigned int meeting_rank(std::uint64_t key, unsigned int n_ranks) {
  // Keys have regular gaps. Fibonacci hashing spreads them over any number of ranks.
  constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  return (key * golden >> 32U) % n_ranks;
}

Directory::Directory(MPI_Comm communicator, const std::vector<std::uint64_t> &keys)
    : communicator(communicator) {
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  Letters<Reader> own;
  own.reserve(keys.size());
  for (unsigned int index = 0; index < keys.size(); ++index)
    own.emplace_back(keys[index], Reader{rank, index});
  readers = meet(communicator, own);
  std::stable_sort(readers.begin(), readers.end(),
                   [](const auto &a, const auto &b) { return a.first < b.first; });
}

Letters<Directory::Reader>::const_iterator Directory::first_reader(std::uint64_t key) const {
  return std::partition_point(readers.begin(), readers.end(),
                              [key](const auto &reader) { return reader.first < key; });
}

} // namespace tertium
