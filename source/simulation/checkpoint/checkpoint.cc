#include "simulation/checkpoint/checkpoint.h"

#include "base/text.h"
#include "contact/friction/friction_records.h"
#include "contact/gap_records.h"
#include "mesh/mesh_tools.h"
#include "simulation/checkpoint/history_records.h"
#include "simulation/checkpoint/load_step_records.h"
#include "simulation/checkpoint/motion_records.h"

#include <unordered_map>

namespace tertium {
namespace {

/// One unknown, under a key that does not depend on the partition.
struct CheckpointRecord {
  std::uint64_t key;
  std::array<double, 3> states;
};

/// The key of each owned unknown: its component, and the first cell that has its node.
std::vector<std::uint64_t> checkpoint_keys(const Space &space) {
  const std::vector<std::uint64_t> node_keys = space.node_keys();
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

/// Version 1 may be from when to_mesh() gave only the vertices, which still come first. So the
/// checksum can be that of the @p vertices_alone.
std::uint32_t mesh_checksum(const Model &model, bool vertices_alone) {
  const Mesh &mesh = model.whole_mesh->mesh;
  const auto n_nodes = [&](const MeshCell &cell) {
    return vertices_alone ? vertex_count(cell.shape) : cell.nodes.size();
  };
  unsigned int last_node = 0;
  for (const MeshCell &cell : mesh.cells)
    last_node =
        std::max(last_node, *std::max_element(&cell.nodes[0], &cell.nodes[0] + n_nodes(cell)));

  Checksum crc;
  crc.add(bytes_of(mesh.nodes.data(), last_node + 1));
  for (std::size_t index = 0; index < mesh.cells.size(); ++index) {
    const MeshCell &cell = mesh.cells[index];
    const std::uint32_t in_medium = model.is_solid(model.whole_mesh->pieces[index]) ? 0 : 1;
    crc.add(bytes_of(cell.nodes.data(), n_nodes(cell)));
    crc.add(bytes_of(&in_medium));
  }
  return crc.value;
}

std::uint32_t mesh_fingerprint(const Model &model, bool vertices_alone, unsigned int degree) {
  Checksum crc{model.checksums[vertices_alone ? 1 : 0]};
  const std::array<std::uint32_t, 2> elements{model.refinements, degree};
  crc.add(bytes_of(elements.data(), elements.size()));
  if (model.meshes_media())
    crc.add("Between");
  return crc.value;
}

const char *const other_mesh = "is from another mesh, or from other elements";

void check_fingerprint(CheckpointReader &reader, const Model &model) {
  std::uint32_t fingerprint = 0;
  reader.number(fingerprint);
  if (fingerprint != mesh_fingerprint(model, false, model.degree) &&
      (reader.version > 1 || fingerprint != mesh_fingerprint(model, true, model.degree)))
    reader.refuse(other_mesh);
}

/// The time at which the load step began. It follows the fingerprint.
double read_start_time(CheckpointReader &reader) {
  double time = 0;
  if (reader.version >= 4)
    reader.number(time);
  return time;
}

/// Those that grow with the states. One that is not begun is an empty text.
void write_side_tables(const SideTables &tables, CheckpointWriter &writer) {
  for (const char *name : SideTables::growing_files) {
    const auto found = tables.texts.find(name);
    const std::string_view text = found == tables.texts.end() ? std::string_view() : found->second;
    transfer_text(writer, text);
  }
}

void read_side_tables(CheckpointReader &reader, SideTables &tables) {
  for (const char *name : SideTables::growing_files) {
    std::string text;
    transfer_text(reader, text);
    if (!text.empty())
      tables.texts[name] = std::move(text);
  }
}

/// All that a load step's problem cannot be posed without. Collective.
void read_head(CheckpointReader &reader, const Space &space, LoadStepStart &start) {
  collectively(space.communicator, [&] {
    check_fingerprint(reader, space.model);
    start.time = read_start_time(reader);
  });
  if (reader.version >= 5)
    start.bonding = read_vectors(reader, checkpoint_keys(space), space.partition);
}

/// The last load step may have been cut short, as an End time may.
void check_time(const CheckpointReader &reader, const LoadSteps &load_steps,
                const RunState &state) {
  const LoadStep &step = load_steps.all[load_steps.present];
  const double end = step.loading.end_time;
  if (load_steps.has_next() &&
      (state.history.time > end || (state.history.time == end && !state.load_step.state)))
    reader.refuse(
        formatted("has reached t = %.6g with other load steps. Let Load step %s last beyond that",
                  state.history.time, in_quotes(step.name)));
}

/// Passes everything but the vectors through @p stream, to write it or to read it.
template <typename Stream, typename State>
void transfer_summary(Stream &stream, State &state, std::uint32_t &raises) {
  auto &history = state.history;
  for (auto *number : {&history.time, &history.steps[0], &history.steps[1], &history.next_step,
                       &history.diffusive_range})
    stream.number(*number);
  if (stream.version >= 3)
    stream.number(history.shortfall);
  stream.number(history.substeps);
  stream.number(history.cutbacks);
  if (stream.version == 1)
    stream.number(raises);
  stream.number(state.newton_iterations);
  stream.number(state.krylov_iterations);

  const auto list = [&](auto &items, const auto &each) { transfer_list(stream, items, each); };
  const auto number = [&](auto &value) { stream.number(value); };
  const auto text = [&](auto &characters) { transfer_text(stream, characters); };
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

/// Before version 3, a steady run always brought its first loads on over its first reported step.
double early_shortfall(const Model &model, const StepSettings &loading, const RunState &state) {
  return model.transient || !state.table.rows.empty()
             ? 0
             : std::max(0.0, 1 - state.history.time / loading.interval());
}

} // namespace

void CheckpointSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Checkpoints", are_kept, "Keep a checkpoint for --resume.");
}

std::array<std::uint32_t, 2> mesh_checksums(const Model &model) {
  return {mesh_checksum(model, false), mesh_checksum(model, true)};
}

void write_checkpoint(const ContactSystem &system, const RunState &state,
                      const std::filesystem::path &file) {
  const Space &space = system.space;
  std::vector<CheckpointRecord> records;
  const auto &[now, before, earlier] = state.history.states;
  const std::vector<std::uint64_t> keys = checkpoint_keys(space);
  for (const std::uint64_t key : keys) {
    const unsigned int dof = records.size();
    records.push_back(
        {key, {now.local_element(dof), before.local_element(dof), earlier.local_element(dof)}});
  }
  CheckpointWriter writer(file, space.communicator);
  writer.number(mesh_fingerprint(space.model, false, space.model.degree));
  writer.number(state.load_step.time);
  write_vectors(state.load_step.bonding, keys, writer);
  write_gap_mesh(system, writer);
  writer.number(std::uint64_t{space.partition->size()});
  std::uint32_t no_raises = 0;
  transfer_summary(writer, state, no_raises);
  writer.records(records);
  write_history(system, writer);
  transfer_friction(writer, system.friction.memory);
  write_load_step(state.load_step, keys, writer);
  write_memories(system.memories(), writer);
  write_memories(state.load_step.memories, writer);
  write_side_tables(state.side_tables, writer);
  write_motion(state, keys, writer);
  writer.commit();
}

unsigned int load_step_of(const std::filesystem::path &file, const LoadSteps &load_steps,
                          MPI_Comm communicator) {
  CheckpointReader reader(file, communicator);
  unsigned int index = 0;
  collectively(communicator, [&] {
    std::uint32_t fingerprint = 0;
    reader.number(fingerprint);
    const double start = read_start_time(reader);
    while (load_steps.all[index].loading.start_time != start)
      if (++index == load_steps.all.size())
        reader.refuse(formatted("is from a load step that began at t = %.6g, and none does now. "
                                "Keep the load steps before it as they were",
                                start));
  });
  return index;
}

BondingStates bonding_states_of(const std::filesystem::path &file, const Space &space) {
  CheckpointReader reader(file, space.communicator);
  LoadStepStart start;
  read_head(reader, space, start);
  return start.bonding;
}

bool is_from_linear_cells(const std::filesystem::path &file, const Space &space) {
  std::uint32_t fingerprint = 0;
  CheckpointReader reader(file, space.communicator);
  collectively(space.communicator, [&] { reader.number(fingerprint); });
  return fingerprint == mesh_fingerprint(space.model, false, 1);
}

void read_checkpoint(const std::filesystem::path &file, const LoadSteps &load_steps,
                     ContactSystem &system, RunState &state) {
  const Space &space = system.space;
  CheckpointReader reader(file, space.communicator);
  read_head(reader, space, state.load_step);
  const std::uint64_t n_unused = read_gap_mesh(reader, system);
  std::uint64_t n_records = 0;
  collectively(space.communicator, [&] {
    reader.number(n_records);
    if (n_records != space.partition->size() + n_unused)
      reader.refuse(other_mesh);
    std::uint32_t raises = 0;
    transfer_summary(reader, state, raises);
    complete_tuning(space.model, raises, state.tuning);
    if (reader.version < 3)
      state.history.shortfall = early_shortfall(space.model, load_steps.all.front().loading, state);
    for (const std::vector<double> &row : state.table.rows)
      if (row.size() != state.table.names.size())
        reader.refuse("is damaged");
  });

  const std::vector<std::uint64_t> keys = checkpoint_keys(space);
  const auto records = reader.records<CheckpointRecord>(n_records, keys);
  collectively(space.communicator, [&] {
    std::unordered_map<std::uint64_t, unsigned int> wanted;
    for (const std::uint64_t key : keys)
      wanted.emplace(key, wanted.size());
    for (const CheckpointRecord &record : records)
      if (const auto found = wanted.extract(record.key))
        for (std::size_t k = 0; k < record.states.size(); ++k)
          state.history.states[k].local_element(found.mapped()) = record.states[k];
    if (!wanted.empty())
      reader.refuse(other_mesh);
  });
  if (reader.version >= 2) {
    read_history(reader, system);
    FrictionMemory friction;
    collectively(space.communicator, [&] { transfer_friction(reader, friction); });
    system.friction.recall(std::move(friction));
  }
  if (reader.version == 2)
    turn_over_old_cells(system);
  if (reader.version >= 4)
    read_load_step(reader, keys, space.partition, state.load_step);
  if (reader.version >= 5)
    collectively(space.communicator, [&] {
      system.remember(read_memories(reader));
      state.load_step.memories = read_memories(reader);
      read_side_tables(reader, state.side_tables);
    });
  if (reader.version >= 6)
    read_motion(reader, keys, space.partition, state);
  check_time(reader, load_steps, state);
}

} // namespace tertium
