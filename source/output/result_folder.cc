#include "output/result_folder.h"

#include "base/collective.h"
#include "output/atomic_file.h"

#include <boost/format.hpp>

#include <fstream>

namespace tertium {
namespace {

constexpr std::string_view saved_parameters_mark = "# Saved by Tertium.";

/// Moves a parameters.prm that the user wrote out of the way.
void spare_users_file(const std::filesystem::path &file) {
  std::ifstream stream(file);
  std::string first_line;
  if (!std::getline(stream, first_line) || first_line.rfind(saved_parameters_mark, 0) == 0)
    return;
  std::filesystem::path kept;
  for (unsigned int number = 1; kept.empty() || std::filesystem::exists(kept); ++number)
    kept = file.string() + ".kept-" + std::to_string(number);
  std::filesystem::copy_file(file, kept);
}

} // namespace

ResultFolder::ResultFolder(std::filesystem::path path, const OutputSettings &settings,
                           ContactSystem &system)
    : path(std::move(path)), settings(settings), system(system),
      communicator(system.space.communicator) {}

bool ResultFolder::resume(RunState &state) const {
  std::error_code ignored;
  const bool exists = !path.empty() && std::filesystem::exists(checkpoint_file(), ignored);
  if (dealii::Utilities::MPI::max(exists ? 1 : 0, communicator) == 0)
    return false;
  read_checkpoint(system.space, checkpoint_file(), state);
  return true;
}

void ResultFolder::open(const RunState &state) const {
  if (path.empty())
    return;
  on_first_rank(communicator, [&] {
    make_folder(path);
    spare_users_file(path / "parameters.prm");
    write_atomically(path / "parameters.prm",
                     std::string(saved_parameters_mark) + '\n' + state.parameters);
    write_indexes(state);
  });
}

void ResultFolder::write_indexes(const RunState &state) const {
  write_atomically(path / "results.csv", state.table.csv());

  // An index left by an earlier run must not pass for this one's.
  for (const auto &[series, name] :
       {std::pair{&state.fields, "solution.pvd"}, std::pair{&state.surfaces, "surface.pvd"}})
    if (!series->empty() || std::filesystem::exists(path / name))
      write_series(*series, path / name);
}

void ResultFolder::add_state(RunState &state, const std::vector<ContactSurface> &surfaces) const {
  if (path.empty())
    return;
  if (settings.fields) {
    const std::string number = (boost::format("%05u") % state.table.rows.size()).str();
    const WithGhosts values(state.history.states[0]);
    write_fields(system, values.values(), settings.with_media, path / ("solution-" + number));
    state.fields.emplace_back(state.history.time, "solution-" + number + ".pvtu");
    on_first_rank(communicator, [&] {
      if (std::all_of(surfaces.begin(), surfaces.end(), [](auto &s) { return s.faces.empty(); }))
        return;
      const std::string name = "surface/surface-" + number + ".vtu";
      make_folder(path / "surface");
      write_surfaces(surfaces, system.space.dimension, path / name);
      state.surfaces.emplace_back(state.history.time, name);
    });
  }
  on_first_rank(communicator, [&] { write_indexes(state); });
  save_checkpoint(state);
}

void ResultFolder::keep_last_converged(const RunState &state) const {
  if (path.empty() || !settings.fields)
    return;
  const WithGhosts values(state.history.states[0]);
  write_fields(system, values.values(), settings.with_media, path / "last-converged");
}

bool ResultFolder::save_checkpoint(const RunState &state) const {
  if (path.empty() || !settings.checkpoints)
    return false;
  write_checkpoint(system.space, state, checkpoint_file());
  return true;
}

} // namespace tertium
