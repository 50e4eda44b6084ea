#pragma once

#include <mpi.h>

#include <array>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace tertium {

/// Runs @p work, which must not communicate, on every rank. If it throws anywhere, all ranks throw
/// the error of the lowest such rank: as an InputError if it was one, else as a RunError.
void collectively(MPI_Comm communicator, const std::function<void()> &work);

/// The same, with @p work on rank 0 alone.
void on_first_rank(MPI_Comm communicator, const std::function<void()> &work);

/// The first rank with the least @p key.
int rank_of_least(MPI_Comm communicator, double key);

/// The @p item of that rank.
template <typename Item>
Item item_of_least(MPI_Comm communicator, double key, Item item) {
  MPI_Bcast(&item, sizeof(item), MPI_BYTE, rank_of_least(communicator, key), communicator);
  return item;
}

/// The @p item of rank 0.
template <typename Item>
Item from_first_rank(MPI_Comm communicator, Item item) {
  MPI_Bcast(&item, sizeof(item), MPI_BYTE, 0, communicator);
  return item;
}

/// Replaces each of the @p parts by its sum over the ranks.
template <typename... Doubles>
void sum_over_ranks(MPI_Comm communicator, Doubles &...parts) {
  std::array<double, sizeof...(parts)> sums{parts...};
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), sums.size(), MPI_DOUBLE, MPI_SUM, communicator);
  auto sum = sums.begin();
  ((parts = *sum++), ...);
}

/// The sum of @p value over the ranks that share this one's memory.
double sum_on_machine(MPI_Comm communicator, double value);

/// The @p text of the rank with the least @p key.
std::string text_of_least(MPI_Comm communicator, double key, const std::string &text);

/// The bytes of one item, as an MPI type.
template <typename Item>
struct ItemType {
  ItemType() {
    MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &handle);
    MPI_Type_commit(&handle);
  }
  ~ItemType() { MPI_Type_free(&handle); }
  ItemType(const ItemType &) = delete;
  ItemType &operator=(const ItemType &) = delete;

  MPI_Datatype handle = MPI_DATATYPE_NULL;
};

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

  const ItemType<Item> item_type;
  const MPI_Datatype type = item_type.handle;
  const bool receives = on_all_ranks || rank == 0;
  std::vector<Item> all(receives ? starts.back() : 0);
  if (on_all_ranks)
    MPI_Allgatherv(items.data(), count, type, all.data(), counts.data(), starts.data(), type,
                   communicator);
  else
    MPI_Gatherv(items.data(), count, type, all.data(), counts.data(), starts.data(), type, 0,
                communicator);
  return all;
}

/// The union of all ranks' @p items.
template <typename Item>
std::set<Item> united(MPI_Comm communicator, const std::set<Item> &items) {
  const std::vector<Item> all =
      gather_items(communicator, std::vector(items.begin(), items.end()), true);
  return {all.begin(), all.end()};
}

/// Lists of items, by the rank that they go to or come from.
template <typename Item>
using Mail = std::map<unsigned int, std::vector<Item>>;

/// Delivers every rank's @p outgoing items, and returns those for this one.
template <typename Item>
Mail<Item> exchange_items(MPI_Comm communicator, const Mail<Item> &outgoing) {
  int n_ranks = 0;
  MPI_Comm_size(communicator, &n_ranks);
  std::vector<int> sent(n_ranks);
  std::vector<int> received(n_ranks);
  for (const auto &[rank, items] : outgoing)
    sent[rank] = static_cast<int>(items.size());
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, communicator);

  constexpr int tag = 11;
  const ItemType<Item> type;
  Mail<Item> incoming;
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < n_ranks; ++rank) {
    if (received[rank] > 0) {
      incoming[rank].resize(received[rank]);
      MPI_Irecv(incoming[rank].data(), received[rank], type.handle, rank, tag, communicator,
                &requests.emplace_back());
    }
    if (sent[rank] > 0)
      MPI_Isend(outgoing.at(rank).data(), sent[rank], type.handle, rank, tag, communicator,
                &requests.emplace_back());
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

/// The items of all ranks in one list.
template <typename Item>
std::vector<Item> joined(Mail<Item> mail) {
  std::vector<Item> all;
  for (auto &[rank, items] : mail)
    if (all.empty())
      all = std::move(items);
    else
      all.insert(all.end(), items.begin(), items.end());
  return all;
}

} // namespace tertium
