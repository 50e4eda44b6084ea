#include "simulation/checkpoint/checkpoint_stream.h"

#include <tertium/base/errors.h>

#include <zlib.h>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

constexpr std::string_view checkpoint_magic = "TERTIUM CHECKPOINT\n";
constexpr std::size_t buffer_bytes = 1U << 16U;

} // namespace

void Checksum::add(std::string_view bytes) {
  if (!bytes.empty())
    value = crc32_z(value, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size());
  length += bytes.size();
}

void Checksum::add(const Checksum &following) {
  value = crc32_combine(value, following.value, static_cast<z_off_t>(following.length));
  length += following.length;
}

CheckpointWriter::CheckpointWriter(const std::filesystem::path &file, MPI_Comm communicator)
    : communicator(communicator) {
  if (mpi::this_mpi_process(communicator) == 0)
    output.emplace(file);
  write(checkpoint_magic);
  number(version);
}

void CheckpointWriter::write(std::string_view bytes) {
  if (own_part)
    own_part->append(bytes);
  if (own_part || !output)
    return;
  buffer.append(bytes);
  if (buffer.size() > buffer_bytes)
    flush();
}

void CheckpointWriter::store(std::string_view bytes) {
  written.add(bytes);
  output->write(bytes);
}

void CheckpointWriter::flush() {
  store(buffer);
  buffer.clear();
}

void CheckpointWriter::write_parts(std::string_view own) {
  constexpr int tag = 7;
  const std::vector<std::size_t> sizes = gather_items(communicator, std::vector{own.size()}, false);
  const auto next_count = [](std::size_t left) {
    return static_cast<int>(std::min(left, buffer_bytes));
  };
  // A synchronous send waits for its turn, so rank 0 never holds more than one piece.
  for (; !output && !own.empty(); own.remove_prefix(next_count(own.size())))
    MPI_Ssend(own.data(), next_count(own.size()), MPI_CHAR, 0, tag, communicator);
  if (!output)
    return;
  flush();
  store(own);
  for (int rank = 1; rank < static_cast<int>(sizes.size()); ++rank)
    for (std::size_t left = sizes[rank]; left > 0; left -= next_count(left)) {
      buffer.resize(next_count(left));
      MPI_Recv(buffer.data(), next_count(left), MPI_CHAR, rank, tag, communicator,
               MPI_STATUS_IGNORE);
      flush();
    }
}

void CheckpointWriter::commit() {
  on_first_rank(communicator, [&] {
    flush();
    output->write(bytes_of(&written.value));
    output->commit();
  });
}

CheckpointReader::CheckpointReader(const std::filesystem::path &file, MPI_Comm communicator)
    : file(file), communicator(communicator), n_ranks(mpi::n_mpi_processes(communicator)),
      stream(file, std::ios::binary) {
  collectively(communicator, [&] {
    std::error_code error;
    file_size = std::filesystem::file_size(file, error);
    if (!stream || error)
      refuse("cannot be read");
    std::string magic(checkpoint_magic.size(), '\0');
    read(magic.data(), magic.size());
    if (magic != checkpoint_magic)
      refuse("is damaged, or is no Tertium checkpoint");
    number(version);
  });
  verify_checksum();
  if (version < 1 || version > checkpoint_version)
    refuse("has format version " + std::to_string(version) + ", but this Tertium reads up to " +
           std::to_string(checkpoint_version));
}

void CheckpointReader::refuse(const std::string &cause) const {
  throw InputError({file.string()}, "This checkpoint " + cause +
                                        ". Resume from a sound checkpoint of this case, or leave "
                                        "out --resume to start over.");
}

void CheckpointReader::read(char *bytes, std::size_t count) {
  if (!stream.read(bytes, static_cast<std::streamsize>(count)))
    refuse("is damaged: it ends too early");
}

void CheckpointReader::seek(std::uint64_t position) {
  stream.seekg(static_cast<std::streamoff>(position));
}

std::pair<std::uint64_t, std::uint64_t> CheckpointReader::own_share(std::uint64_t count) const {
  const std::uint64_t rank = mpi::this_mpi_process(communicator);
  return {count * rank / n_ranks, count * (rank + 1) / n_ranks};
}

void CheckpointReader::verify_checksum() {
  Checksum own;
  std::uint32_t stored = 0;
  collectively(communicator, [&] {
    const std::uint64_t position = stream.tellg();
    const auto [first, end] = own_share(file_size - sizeof(stored));
    seek(first);
    std::vector<char> buffer(buffer_bytes);
    while (first + own.length < end) {
      const std::size_t count = std::min<std::uint64_t>(end - first - own.length, buffer.size());
      read(buffer.data(), count);
      own.add({buffer.data(), count});
    }
    seek(file_size - sizeof(stored));
    number(stored);
    seek(position);
  });
  Checksum whole;
  for (const Checksum &part : gather_items(communicator, std::vector{own}, true))
    whole.add(part);
  if (stored != whole.value)
    refuse("is damaged: its checksum is wrong");
}

} // namespace tertium
