#include "simulation/checkpoint/load_step_records.h"

namespace tertium {
namespace {

/// An entry of a vector that is not 0.
struct VectorRecord {
  std::uint64_t key;
  double value;
};

/// Its title is empty, as that of no section is.
const std::string title_of_state;

void write_vector(const std::string &title, const Vector &values,
                  const std::vector<std::uint64_t> &keys, CheckpointWriter &writer) {
  std::vector<VectorRecord> records;
  for (std::size_t row = 0; row < keys.size(); ++row)
    if (values.local_element(row) != 0)
      records.push_back({keys[row], values.local_element(row)});
  transfer_text(writer, title);
  writer.number(
      dealii::Utilities::MPI::sum(std::uint64_t{records.size()}, values.get_mpi_communicator()));
  writer.records(records);
}

} // namespace

void write_vectors(const TitledVectors &vectors, const std::vector<std::uint64_t> &keys,
                   CheckpointWriter &writer) {
  writer.size(vectors);
  for (const auto &[title, values] : vectors)
    write_vector(title, values, keys, writer);
}

void write_load_step(const LoadStepStart &start, const std::vector<std::uint64_t> &keys,
                     CheckpointWriter &writer) {
  writer.number(std::uint64_t{start.state ? 1 + start.forces.size() : 0});
  if (!start.state)
    return;
  write_vector(title_of_state, *start.state, keys, writer);
  for (const auto &[title, forces] : start.forces)
    write_vector(title, forces, keys, writer);
}

void read_load_step(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                    const Partition &partition, LoadStepStart &start) {
  start.forces = read_vectors(reader, keys, partition);
  if (auto state = start.forces.extract(title_of_state))
    start.state = std::move(state.mapped());
}

TitledVectors read_vectors(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                           const Partition &partition) {
  TitledVectors vectors;
  const MPI_Comm communicator = partition->get_mpi_communicator();
  std::uint64_t n_vectors = 0;
  collectively(communicator, [&] { reader.number(n_vectors); });
  std::unordered_map<std::uint64_t, unsigned int> rows;
  for (unsigned int row = 0; row < keys.size() && n_vectors > 0; ++row)
    rows[keys[row]] = row;
  for (std::uint64_t k = 0; k < n_vectors; ++k) {
    std::string title;
    std::uint64_t n_records = 0;
    collectively(communicator, [&] {
      transfer_text(reader, title);
      reader.number(n_records);
    });
    Vector &values = vectors[title];
    values.reinit(partition);
    for (const VectorRecord &record : reader.records<VectorRecord>(n_records, keys))
      values.local_element(rows.at(record.key)) = record.value;
  }
  return vectors;
}

void write_memories(const ConnectionMemories &memories, CheckpointWriter &writer) {
  transfer_list(writer, memories, [&](const auto &entry) {
    transfer_text(writer, entry.first);
    transfer_list(writer, entry.second, [&](double value) { writer.number(value); });
  });
}

ConnectionMemories read_memories(CheckpointReader &reader) {
  std::vector<std::pair<std::string, Connection::Memory>> entries;
  transfer_list(reader, entries, [&](auto &entry) {
    transfer_text(reader, entry.first);
    transfer_list(reader, entry.second, [&](double &value) { reader.number(value); });
  });
  return {entries.begin(), entries.end()};
}

} // namespace tertium
