#pragma once

#include "base/collective.h"
#include "output/atomic_file.h"

#include <boost/crc.hpp>

#include <fstream>
#include <optional>

// The frame of a checkpoint: its mark, its version and its checksum. Boost's archives are not used
// because their binary form depends on Boost's version.
namespace tertium {

/// Any change to the format in doc/cluster.md needs a new one, and the old ones must stay readable.
constexpr std::uint32_t checkpoint_version = 2;

template <typename Item>
std::string_view bytes_of(const Item *items, std::size_t count = 1) {
  return {reinterpret_cast<const char *>(items), count * sizeof(Item)};
}

/// All ranks make the calls, and rank 0 writes.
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

  /// Those of all ranks. Rank 0 takes one rank's at a time, so it never holds them all.
  template <typename Record>
  void records(std::vector<Record> own) {
    constexpr int tag = 7;
    const ItemType<Record> type;
    const int count = static_cast<int>(own.size());
    const std::vector<int> counts = gather_items(communicator, std::vector{count}, false);
    if (counts.empty())
      MPI_Ssend(own.data(), count, type.handle, 0, tag, communicator);
    for (int rank = 0; rank < static_cast<int>(counts.size()); ++rank) {
      own.resize(counts[rank]);
      if (rank > 0)
        MPI_Recv(own.data(), counts[rank], type.handle, rank, tag, communicator, MPI_STATUS_IGNORE);
      write(bytes_of(own.data(), own.size()));
    }
  }

  /// Throws RunError if any write has failed.
  void commit();

  static constexpr std::uint32_t version = checkpoint_version;

private:
  void write(std::string_view bytes);
  void flush();

  MPI_Comm communicator;
  std::optional<AtomicFile> output;
  std::string buffer;
  boost::crc_32_type crc;
};

class CheckpointReader {
public:
  explicit CheckpointReader(const std::filesystem::path &file);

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

  /// Throws InputError: "This checkpoint CAUSE."
  [[noreturn]] void refuse(const std::string &cause) const;

  std::uint32_t version = 0;

private:
  void read(char *bytes, std::size_t count);
  void verify_checksum();

  const std::filesystem::path &file;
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
