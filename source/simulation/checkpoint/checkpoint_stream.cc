#include "simulation/checkpoint/checkpoint_stream.h"

#include <tertium/base/errors.h>

#include <deal.II/base/mpi.h>

namespace tertium {
namespace {

constexpr std::string_view checkpoint_magic = "TERTIUM CHECKPOINT\n";
constexpr std::size_t buffer_bytes = 1U << 16U;

} // namespace

CheckpointWriter::CheckpointWriter(const std::filesystem::path &file, MPI_Comm communicator)
    : communicator(communicator) {
  if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
    output.emplace(file);
  write(checkpoint_magic);
  number(version);
}

void CheckpointWriter::write(std::string_view bytes) {
  if (!output)
    return;
  buffer.append(bytes);
  if (buffer.size() > buffer_bytes)
    flush();
}

void CheckpointWriter::flush() {
  crc.process_bytes(buffer.data(), buffer.size());
  output->write(buffer);
  buffer.clear();
}

void CheckpointWriter::commit() {
  on_first_rank(communicator, [&] {
    flush();
    const std::uint32_t checksum = crc.checksum();
    output->write(bytes_of(&checksum));
    output->commit();
  });
}

CheckpointReader::CheckpointReader(const std::filesystem::path &file)
    : file(file), stream(file, std::ios::binary) {
  std::error_code error;
  file_size = std::filesystem::file_size(file, error);
  if (!stream || error)
    refuse("cannot be read");
  std::string magic(checkpoint_magic.size(), '\0');
  read(magic.data(), magic.size());
  if (magic != checkpoint_magic)
    refuse("is damaged, or is no Tertium checkpoint");
  number(version);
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

void CheckpointReader::verify_checksum() {
  const auto position = stream.tellg();
  stream.seekg(0);
  boost::crc_32_type crc;
  std::vector<char> buffer(buffer_bytes);
  std::uint32_t stored = 0;
  for (std::uintmax_t left = file_size - sizeof(stored); left > 0;) {
    const std::size_t count = std::min<std::uintmax_t>(left, buffer.size());
    read(buffer.data(), count);
    crc.process_bytes(buffer.data(), count);
    left -= count;
  }
  number(stored);
  if (stored != crc.checksum())
    refuse("is damaged: its checksum is wrong");
  stream.seekg(position);
}

} // namespace tertium
