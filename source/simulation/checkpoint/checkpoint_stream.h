#pragma once

#include "base/parallel/collective.h"
#include "output/atomic_file.h"

#include <deal.II/base/mpi.h>

#include <fstream>
#include <optional>
#include <unordered_map>

// The frame of a checkpoint: its mark, its version and its checksum. Boost's archives are not used
// because their binary form depends on Boost's version.
namespace tertium {

/// Any change to the format in README.md needs a new one, and the old ones must stay readable.
constexpr std::uint32_t checkpoint_version = 5;

template <typename Item>
std::string_view bytes_of(const Item *items, std::size_t count = 1) {
  return {reinterpret_cast<const char *>(items), count * sizeof(Item)};
}

/// The CRC-32 of a run of bytes.
struct Checksum {
  void add(std::string_view bytes);
  void add(const Checksum &following);

  std::uint32_t value = 0;
  std::uint64_t length = 0;
};

/// All ranks make the calls, and rank 0 alone writes. On a network file system, nodes that write to
/// one file without locks can undo each other's bytes.
class CheckpointWriter {
public:
  CheckpointWriter(const std::filesystem::path &file, MPI_Comm communicator);

  template <typename Number>
  void number(const Number &value) {
    write(bytes_of(&value));
  }

  template <typename List>
  void size(const List &list) {
    number(std::uint64_t{list.size()});
  }

  /// Those of all ranks.
  template <typename Record>
  void records(const std::vector<Record> &own) {
    write_parts(bytes_of(own.data(), own.size()));
  }

  /// Throws RunError if any write has failed.
  void commit();

  static constexpr std::uint32_t version = checkpoint_version;

private:
  void write(std::string_view bytes);
  void store(std::string_view bytes);
  void flush();
  void write_parts(std::string_view own);

  MPI_Comm communicator;
  std::optional<AtomicFile> output;
  std::string buffer;
  Checksum written;
};

/// Only the constructor and records() communicate.
class CheckpointReader {
public:
  CheckpointReader(const std::filesystem::path &file, MPI_Comm communicator);

  template <typename Number>
  void number(Number &value) {
    read(reinterpret_cast<char *>(&value), sizeof(value));
  }

  template <typename List>
  void size(List &list) {
    std::uint64_t size = 0;
    number(size);
    if (size > file_size - static_cast<std::uintmax_t>(stream.tellg()))
      refuse("is damaged");
    list.resize(size);
  }

  /// Of the next @p count records, those whose `key` is @p wanted on this rank. Each rank reads a
  /// slice, and records and requests meet on a rank that follows from their key.
  template <typename Record>
  std::vector<Record> records(std::uint64_t count, const std::vector<std::uint64_t> &wanted) {
    std::vector<Record> slice;
    collectively(communicator, [&] {
      const std::uint64_t start = stream.tellg();
      if (count > (file_size - start) / sizeof(Record))
        refuse("is damaged");
      const auto [first, end] = own_share(count);
      slice.resize(end - first);
      seek(start + first * sizeof(Record));
      read(reinterpret_cast<char *>(slice.data()), slice.size() * sizeof(Record));
      seek(start + count * sizeof(Record));
    });
    Mail<Record> offers;
    for (const Record &record : slice)
      offers[meeting_rank(record.key)].push_back(record);
    const std::unordered_multimap<std::uint64_t, unsigned int> askers = collect_requests(wanted);
    Mail<Record> answers;
    for (const auto &delivery : exchange_items(communicator, offers))
      for (const Record &record : delivery.second)
        for (auto [asker, end] = askers.equal_range(record.key); asker != end; ++asker)
          answers[asker->second].push_back(record);
    std::vector<Record> found;
    for (const auto &delivery : exchange_items(communicator, answers))
      found.insert(found.end(), delivery.second.begin(), delivery.second.end());
    return found;
  }

  /// Throws InputError: "This checkpoint CAUSE."
  [[noreturn]] void refuse(const std::string &cause) const;

  std::uint32_t version = 0;

private:
  void read(char *bytes, std::size_t count);
  void seek(std::uint64_t position);
  void verify_checksum();

  /// This rank's run of @p count items.
  std::pair<std::uint64_t, std::uint64_t> own_share(std::uint64_t count) const;

  unsigned int meeting_rank(std::uint64_t key) const;

  /// The ranks that want each of the keys that meet here.
  std::unordered_multimap<std::uint64_t, unsigned int>
  collect_requests(const std::vector<std::uint64_t> &wanted) const;

  const std::filesystem::path &file;
  MPI_Comm communicator;
  const unsigned int n_ranks;
  std::ifstream stream;
  std::uintmax_t file_size = 0;
};

/// Passes each of @p items, and first their number, through a writer or a reader.
template <typename Stream, typename List, typename Transfer>
void transfer_list(Stream &stream, List &items, const Transfer &transfer) {
  stream.size(items);
  for (auto &item : items)
    transfer(item);
}

template <typename Stream, typename Text>
void transfer_text(Stream &stream, Text &text) {
  transfer_list(stream, text, [&](auto &character) { stream.number(character); });
}

} // namespace tertium
