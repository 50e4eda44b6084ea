#pragma once

#include "base/parallel/collective.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace tertium {

/// Notes, each under a key.
template <typename Note>
using Letters = std::vector<std::pair<std::uint64_t, Note>>;

/// The rank on which everything with this @p key meets.
unsigned int meeting_rank(std::uint64_t key, unsigned int n_ranks);

/// Sends each of the @p letters there, and returns those that meet here. Collective.
template <typename Note>
Letters<Note> meet(MPI_Comm communicator, const Letters<Note> &letters) {
  int n_ranks = 0;
  MPI_Comm_size(communicator, &n_ranks);
  Mail<std::pair<std::uint64_t, Note>> outgoing;
  for (const auto &letter : letters)
    outgoing[meeting_rank(letter.first, n_ranks)].push_back(letter);
  return joined(exchange_items(communicator, outgoing));
}

/// Takes notes to the ranks that want their keys. The senders need not know those, and no rank
/// holds more than its share of the keys. Collective throughout.
class Directory {
public:
  /// This rank wants the notes under these @p keys.
  Directory(MPI_Comm communicator, const std::vector<std::uint64_t> &keys);

  /// The notes of all ranks' @p letters that this one wants, each with the index of its key.
  template <typename Note>
  std::vector<std::pair<unsigned int, Note>> deliver(const Letters<Note> &letters) const {
    Mail<std::pair<unsigned int, Note>> outgoing;
    for (const auto &[key, note] : meet(communicator, letters))
      for (auto reader = first_reader(key); reader != readers.end() && reader->first == key;
           ++reader)
        outgoing[reader->second.rank].emplace_back(reader->second.index, note);
    return joined(exchange_items(communicator, outgoing));
  }

private:
  struct Reader {
    unsigned int rank, index;
  };
  Letters<Reader>::const_iterator first_reader(std::uint64_t key) const;

  MPI_Comm communicator;
  Letters<Reader> readers; // of the keys that meet here, by rising key
};

/// The value that any rank has @p known under each of the @p wanted keys. Collective.
template <typename Key, typename Value>
std::vector<std::optional<Value>> look_up(MPI_Comm communicator,
                                          const std::vector<std::pair<Key, Value>> &known,
                                          const std::vector<Key> &wanted) {
  static_assert(std::has_unique_object_representations_v<Key>);
  const auto bytes = [](const Key &key) {
    return std::string_view(reinterpret_cast<const char *>(&key), sizeof(key));
  };
  const std::hash<std::string_view> hash;
  std::vector<std::uint64_t> hashes;
  hashes.reserve(wanted.size());
  for (const Key &key : wanted)
    hashes.push_back(hash(bytes(key)));
  Letters<std::pair<Key, Value>> letters;
  letters.reserve(known.size());
  for (const auto &entry : known)
    letters.emplace_back(hash(bytes(entry.first)), entry);

  std::vector<std::optional<Value>> found(wanted.size());
  for (const auto &[index, entry] : Directory(communicator, hashes).deliver(letters))
    if (bytes(entry.first) == bytes(wanted[index]))
      found[index] = entry.second;
  return found;
}

} // namespace tertium
