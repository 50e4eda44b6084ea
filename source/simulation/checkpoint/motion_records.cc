#include "simulation/checkpoint/motion_records.h"

namespace tertium {
namespace {

template <typename Stream, typename Moving, typename Count>
void transfer_numbers(Stream &stream, Moving &motion, Count &smooth_substeps) {
  const auto number = [&](auto &value) { stream.number(value); };
  number(smooth_substeps);
  auto &books = motion.books;
  for (auto *value :
       {&books.first_strain_energy, &books.first_friction_work, &books.outer_work,
        &books.friction_work, &books.damping_work, &books.inner_work, &books.gain,
        &books.opening_gain, &books.excess, &books.kinetic_energy, &books.medium_energy,
        &books.peak_energy, &books.momentum_miss, &books.peak_momentum, &books.gross_impulse,
        &books.time_to_impact, &books.quiet_substeps})
    number(*value);
  for (auto *vector : {&books.momentum, &books.momentum_change, &books.force})
    for (unsigned int i = 0; i < 3; ++i)
      number((*vector)[i]);
  transfer_list(stream, motion.peak_energies, number);
  transfer_list(stream, motion.first_energies, number);
}

} // namespace

void write_motion(const RunState &state, const std::vector<std::uint64_t> &keys,
                  CheckpointWriter &writer) {
  TitledVectors vectors;
  if (state.motion)
    Motion::for_each_vector(
        *state.motion, [&](const char *title, const Vector &values) { vectors[title] = values; });
  write_vectors(vectors, keys, writer);
  if (state.motion)
    transfer_numbers(writer, *state.motion, state.history.smooth_substeps);
}

void read_motion(CheckpointReader &reader, const std::vector<std::uint64_t> &keys,
                 const Partition &partition, RunState &state) {
  TitledVectors vectors = read_vectors(reader, keys, partition);
  if (vectors.empty())
    return;
  Motion &motion = state.motion.emplace();
  Motion::for_each_vector(motion,
                          [&](const char *title, Vector &values) { values.swap(vectors[title]); });
  collectively(partition->get_mpi_communicator(),
               [&] { transfer_numbers(reader, motion, state.history.smooth_substeps); });
}

} // namespace tertium
