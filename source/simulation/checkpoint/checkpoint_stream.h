#pragma once

#include "base/parallel/directory.h"
#include "base/sort_uniquely.h"
#include "output/atomic_file.h"

#include <deal.II/base/mpi.h>

#include <deal.II/base/mpi.h>

#include <fstream>
#include <optional>
#include <utility>

// The frame of a checkpoint: its mark, its version and its checksum. Boost's archives are not used
// because their binary form depends on Boost's version.
namespace tertium {

/// Any change to the format in README.md needs a new one, and the old ones must stay readable.
constexpr std::uint32_t checkpoint_version = 6;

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

  /// One list of all ranks' @p items, each of which @p transfer passes through this.
  template <typename Item, typename Transfer>
  void shared_list(const std::vector<Item> &items, const Transfer &transfer) {
    number(dealii::Utilities::MPI::sum(std::uint64_t{items.size()}, communicator));
    own_part.emplace();
    for (const Item &item : items)
      transfer(item);
    write_parts(*std::exchange(own_part, std::nullopt));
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
  std::optional<std::string> own_part; // of a shared list, while that is written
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

  /// Each rank keeps its share of the @p items of such a list.
  template <typename Item, typename Transfer>
  void shared_list(std::vector<Item> &items, const Transfer &transfer) {
    std::uint64_t count = 0;
    number(count);
    const auto [first, end] = own_share(count);
    for (std::uint64_t index = 0; index < count; ++index) {
      Item item{};
      transfer(item);
      if (index >= first && index < end)
        items.push_back(std::move(item));
    }
  }

  /// Of the next @p count records, those whose `key` is @p wanted on this rank. Each rank reads a
  /// slice, and records and requests meet on a rank that follows from their key.
  template <typename Record>
  std::vector<Record> records(std::uint64_t count, std::vector<std::uint64_t> wanted) {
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
    Letters<Record> letters;
    letters.reserve(slice.size());
    for (const Record &record : std::exchange(slice, {}))
      letters.emplace_back(record.key, record);
    sort_uniquely(wanted);
    std::vector<Record> found;
    for (const auto &delivery : Directory(communicator, wanted).deliver(letters))
      found.push_back(delivery.second);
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
