#include "output/checkpoint.h"

#include "base/collective.h"
#include "output/atomic_file.h"

#include <boost/crc.hpp>

#include <cstring>
#include <fstream>
#include <unordered_map>

// The format is described in doc/cluster.md. Any change to it needs a new version number, and the
// reader must keep taking the old ones. Boost's archives are not used because their binary form
// depends on Boost's version.
namespace tertium {
namespace {

constexpr std::string_view checkpoint_magic = "TERTIUM CHECKPOINT\n";
constexpr std::uint32_t checkpoint_version = 2;

/// One unknown, under a key that does not depend on the partition.
struct CheckpointRecord {
  std::uint64_t key;
  std::array<double, 3> states;
};

template <typename Item>
std::string_view bytes_of(const Item *items, std::size_t count = 1) {
  return {reinterpret_cast<const char *>(items), count * sizeof(Item)};
}

/// The key of each owned unknown: its component, and the first cell that has its node.
std::vector<std::uint64_t> checkpoint_keys(const Space &space) {
  std::vector<std::uint64_t> node_keys(space.nodes.size(), ~std::uint64_t{0});
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
      std::uint64_t &key = node_keys[space.cell_nodes[cell.first_node + a]];
      key = std::min(key, cell.global_index * 32 + a);
    }
  std::vector<std::uint64_t> keys(space.partition->locally_owned_size());
  for (std::size_t index = 0; index < space.nodes.size(); ++index) {
    const Node &node = space.nodes[index];
    const unsigned int n_auxiliary = node.dofs[auxiliary_field] == no_index ? 0 : space.n_auxiliary;
    for (unsigned int c = 0; c <= space.dimension + n_auxiliary; ++c)
      if (const unsigned int dof = space.dof(node, c); space.owns(dof))
        keys[dof] = node_keys[index] * 64 + c;
  }
  return keys;
}

std::uint32_t mesh_fingerprint(const Model &model) {
  boost::crc_32_type crc;
  const auto add = [&](std::string_view bytes) { crc.process_bytes(bytes.data(), bytes.size()); };
  add(bytes_of(model.mesh.nodes.data(), model.mesh.nodes.size()));
  for (std::size_t index = 0; index < model.mesh.cells.size(); ++index) {
    const std::vector<unsigned int> &nodes = model.mesh.cells[index].nodes;
    const std::uint32_t in_medium = model.domains[model.cell_domains[index]].is_medium() ? 1 : 0;
    add(bytes_of(nodes.data(), nodes.size()));
    add(bytes_of(&in_medium));
  }
  const std::array<std::uint32_t, 2> elements{model.refinements, model.degree};
  add(bytes_of(elements.data(), elements.size()));
  return crc.checksum();
}

/// Passes everything but the vectors through @p stream, to write it or to read it.
template <typename Stream, typename State>
void transfer_summary(Stream &stream, State &state, std::uint32_t &raises) {
  auto &history = state.history;
  for (auto *number : {&history.time, &history.steps[0], &history.steps[1], &history.next_step,
                       &history.diffusive_range})
    stream.number(*number);
  stream.number(history.substeps);
  stream.number(history.cutbacks);
  if (stream.version == 1)
    stream.number(raises);
  stream.number(state.newton_iterations);
  stream.number(state.krylov_iterations);

  const auto list = [&](auto &items, const auto &transfer) {
    stream.size(items);
    for (auto &item : items)
      transfer(item);
  };
  const auto number = [&](auto &value) { stream.number(value); };
  const auto text = [&](auto &characters) { list(characters, number); };
  text(state.parameters);
  list(state.table.names, text);
  list(state.table.rows, [&](auto &row) { list(row, number); });
  for (auto *series : {&state.fields, &state.surfaces})
    list(*series, [&](auto &entry) {
      number(entry.first);
      text(entry.second);
    });
  if (stream.version == 1)
    return;
  number(state.tuning.peak_force);
  for (auto *tuning : {&state.tuning.present, &state.tuning.next, &state.tuning.limits})
    list(*tuning, [&](auto &medium) {
      number(medium.stiffness_drop);
      number(medium.regularization_drop);
      number(medium.subdivisions);
    });
}

/// Version 1 has no tuning, but a count of 15-fold @p raises of the chosen regularization. A tuning
/// for other sections than the case now has is of no use.
void complete_tuning(const Model &model, std::uint32_t raises, TuningHistory &tuning) {
  const std::size_t size = model.domains.size();
  if (tuning.present.size() == size && tuning.next.size() == size)
    return;
  const Tuning first(size, {0, -std::log10(15) * raises});
  tuning = {first, first, {}, tuning.peak_force};
}

struct CheckpointWriter {
  template <typename Number>
  void number(const Number &value) {
    bytes.append(bytes_of(&value));
  }
  template <typename List>
  void size(const List &list) {
    number(std::uint64_t{list.size()});
  }

  std::string bytes;
  std::uint32_t version = checkpoint_version;
};

class CheckpointReader {
public:
  explicit CheckpointReader(const std::filesystem::path &file)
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

  [[noreturn]] void refuse(const std::string &cause) const {
    throw InputError({file.string()}, "This checkpoint " + cause +
                                          ". Resume from a sound checkpoint of this case, or leave "
                                          "out --resume to start over.");
  }

  std::uint32_t version = 0;

private:
  void read(char *bytes, std::size_t count) {
    if (!stream.read(bytes, static_cast<std::streamsize>(count)))
      refuse("is damaged: it ends too early");
  }

  void verify_checksum() {
    const auto position = stream.tellg();
    stream.seekg(0);
    boost::crc_32_type crc;
    std::vector<char> buffer(1U << 16U);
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

  const std::filesystem::path &file;
  std::ifstream stream;
  std::uintmax_t file_size = 0;
};

} // namespace

void write_checkpoint(const Space &space, const RunState &state,
                      const std::filesystem::path &file) {
  std::vector<CheckpointRecord> records;
  const auto &[now, before, earlier] = state.history.states;
  for (const std::uint64_t key : checkpoint_keys(space)) {
    const unsigned int dof = records.size();
    records.push_back(
        {key, {now.local_element(dof), before.local_element(dof), earlier.local_element(dof)}});
  }
  const std::vector<int> counts =
      gather_items(space.communicator, std::vector{static_cast<int>(records.size())}, false);

  // Rank 0 takes one rank's records at a time, so it never holds the whole state.
  constexpr int tag = 7;
  constexpr int words = sizeof(CheckpointRecord) / sizeof(std::uint64_t);
  std::optional<AtomicFile> output;
  if (counts.empty()) {
    MPI_Ssend(records.data(), words * static_cast<int>(records.size()), MPI_UINT64_T, 0, tag,
              space.communicator);
  } else {
    boost::crc_32_type crc;
    output.emplace(file);
    const auto write = [&](std::string_view bytes) {
      crc.process_bytes(bytes.data(), bytes.size());
      output->write(bytes);
    };
    CheckpointWriter header{std::string(checkpoint_magic)};
    header.number(checkpoint_version);
    header.number(mesh_fingerprint(space.model));
    header.number(std::uint64_t{space.partition->size()});
    std::uint32_t no_raises = 0;
    transfer_summary(header, state, no_raises);
    write(header.bytes);
    for (int rank = 0; rank < static_cast<int>(counts.size()); ++rank) {
      records.resize(counts[rank]);
      if (rank > 0)
        MPI_Recv(records.data(), words * counts[rank], MPI_UINT64_T, rank, tag, space.communicator,
                 MPI_STATUS_IGNORE);
      write(bytes_of(records.data(), records.size()));
    }
    const std::uint32_t checksum = crc.checksum();
    output->write(bytes_of(&checksum));
  }
  on_first_rank(space.communicator, [&] { output->commit(); });
}

void read_checkpoint(const Space &space, const std::filesystem::path &file, RunState &state) {
  collectively(space.communicator, [&] {
    CheckpointReader reader(file);
    std::uint32_t fingerprint = 0;
    std::uint64_t n_records = 0;
    reader.number(fingerprint);
    reader.number(n_records);
    const std::string other_mesh = "is from another mesh, or from other elements";
    if (fingerprint != mesh_fingerprint(space.model) || n_records != space.partition->size())
      reader.refuse(other_mesh);
    std::uint32_t raises = 0;
    transfer_summary(reader, state, raises);
    complete_tuning(space.model, raises, state.tuning);
    for (const std::vector<double> &row : state.table.rows)
      if (row.size() != state.table.names.size())
        reader.refuse("is damaged");

    std::unordered_map<std::uint64_t, unsigned int> wanted;
    for (const std::uint64_t key : checkpoint_keys(space))
      wanted.emplace(key, wanted.size());
    for (; n_records > 0; --n_records) {
      CheckpointRecord record{};
      reader.number(record);
      if (const auto found = wanted.extract(record.key))
        for (std::size_t k = 0; k < record.states.size(); ++k)
          state.history.states[k].local_element(found.mapped()) = record.states[k];
    }
    if (!wanted.empty())
      reader.refuse(other_mesh);
  });
}

} // namespace tertium
