#pragma once

#include "base/parallel/collective.h"

#include <cstdint>
#include <optional>

namespace tertium {

/// Items of which several ranks may each have a copy. The lowest of those ranks owns it. All
/// functions but owned_of() are collective.
class Sharing {
public:
  Sharing() = default;

  /// Copies have the same key, and no rank has a key twice.
  Sharing(MPI_Comm communicator, const std::vector<std::uint64_t> &keys);

  /// Calls merge(item, copy) with each copy that another rank has of one of the @p items.
  template <typename Item, typename Merge>
  void merge(std::vector<Item> &items, const Merge &merge) const {
    Mail<Item> copies;
    for (const auto &[rank, indices] : shared)
      for (const unsigned int index : indices)
        copies[rank].push_back(items[index]);
    for (const auto &[rank, theirs] : exchange_items(communicator, copies))
      for (std::size_t k = 0; k < theirs.size(); ++k)
        merge(items[shared.at(rank)[k]], theirs[k]);
  }

  template <typename Item>
  std::vector<Item> owned_of(const std::vector<Item> &items) const {
    std::vector<Item> picked;
    picked.reserve(owned.size());
    for (const unsigned int index : owned)
      picked.push_back(items[index]);
    return picked;
  }

  /// The reverse of owned_of(): the other items come from their owners.
  template <typename Item>
  std::vector<Item> with_copies(const std::vector<Item> &owned_items) const {
    std::vector<std::optional<Item>> known(n_items);
    for (std::size_t k = 0; k < owned.size(); ++k)
      known[owned[k]] = owned_items[k];
    merge(known, [](auto &item, const auto &copy) { item = copy ? copy : item; });
    std::vector<Item> items;
    items.reserve(n_items);
    for (const std::optional<Item> &item : known)
      items.push_back(*item);
    return items;
  }

private:
  MPI_Comm communicator = MPI_COMM_SELF;
  std::size_t n_items = 0;
  std::vector<unsigned int> owned;
  Mail<unsigned int> shared; // with each rank, in an order that both have
};

} // namespace tertium
