#include "base/parallel/sharing.h"

#include <deal.II/base/mpi.h>

namespace tertium {

Sharing::Sharing(MPI_Comm communicator, const std::vector<std::uint64_t> &keys)
    : communicator(communicator), n_items(keys.size()) {
  struct Copy {
    std::uint64_t key;
    unsigned int index, rank;
  };

  // The copies of an item meet on a rank that their key names.
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(communicator);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  Mail<Copy> announced;
  for (unsigned int index = 0; index < keys.size(); ++index)
    announced[keys[index] % n_ranks].push_back({keys[index], index, rank});
  std::map<std::uint64_t, std::vector<Copy>> met;
  for (const auto &[from, copies] : exchange_items(communicator, announced))
    for (const Copy &copy : copies)
      met[copy.key].push_back(copy);
  Mail<Copy> partners;
  for (const auto &[key, copies] : met)
    for (const Copy &copy : copies)
      for (const Copy &other : copies)
        if (other.rank != copy.rank)
          partners[copy.rank].push_back({key, copy.index, other.rank});

  // Two ranks get their common keys in the same order.
  std::vector<bool> is_owned(n_items, true);
  for (const auto &[from, copies] : exchange_items(communicator, partners))
    for (const Copy &copy : copies) {
      shared[copy.rank].push_back(copy.index);
      is_owned[copy.index] = is_owned[copy.index] && rank < copy.rank;
    }
  for (unsigned int index = 0; index < n_items; ++index)
    if (is_owned[index])
      owned.push_back(index);
}

} // namespace tertium
