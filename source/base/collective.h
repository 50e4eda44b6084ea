#pragma once

#include <mpi.h>

#include <functional>
#include <string>
#include <vector>

namespace tertium {

/// Runs @p work, which must not communicate, on every rank. If it throws anywhere, all ranks throw
/// the error of the lowest such rank: as an InputError if it was one, else as a RunError.
void collectively(MPI_Comm communicator, const std::function<void()> &work);

/// The same, with @p work on rank 0 alone.
void on_first_rank(MPI_Comm communicator, const std::function<void()> &work);

/// The @p text of the rank with the least @p key.
std::string text_of_least(MPI_Comm communicator, double key, const std::string &text);

/// All ranks' @p items in the order of the ranks: on every rank, or on rank 0 alone.
template <typename Item>
std::vector<Item> gather_items(MPI_Comm communicator, const std::vector<Item> &items,
                               bool on_all_ranks) {
  int rank = 0;
  int n_ranks = 0;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &n_ranks);
  const int count = static_cast<int>(items.size());
  std::vector<int> counts(n_ranks);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  std::vector<int> starts{0};
  for (const int size : counts)
    starts.push_back(starts.back() + size);

  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  const bool receives = on_all_ranks || rank == 0;
  std::vector<Item> all(receives ? starts.back() : 0);
  if (on_all_ranks)
    MPI_Allgatherv(items.data(), count, type, all.data(), counts.data(), starts.data(), type,
                   communicator);
  else
    MPI_Gatherv(items.data(), count, type, all.data(), counts.data(), starts.data(), type, 0,
                communicator);
  MPI_Type_free(&type);
  return all;
}

} // namespace tertium
