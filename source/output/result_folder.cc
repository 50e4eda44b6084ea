#include "output/result_folder.h"

#include "base/parallel/collective.h"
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

void OutputSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Write fields", fields, "Write the VTU series.");
  prm.add_parameter("Include medium", with_media, "Keep the medium's cells in it.");
}

ResultFolder::ResultFolder(std::filesystem::path path, const OutputSettings &settings,
                           MPI_Comm communicator)
    : path(std::move(path)), settings(settings), communicator(communicator) {}

void ResultFolder::open(const Reported &reported) const {
  if (path.empty())
    return;
  on_first_rank(communicator, [&] {
    make_folder(path);
    spare_users_file(path / "parameters.prm");
    write_atomically(path / "parameters.prm",
                     std::string(saved_parameters_mark) + '\n' + reported.parameters);
    write_indexes(reported);
  });
}

void ResultFolder::write_indexes(const Reported &reported) const {
  write_atomically(path / "results.csv", reported.table.csv());

  // A file left by an earlier run must not pass for this one's.
  std::map<std::string, std::string> texts = reported.side_tables.texts;
  for (const char *name : SideTables::growing_files)
    if (std::filesystem::exists(path / name))
      texts.try_emplace(name);
  for (const auto &[name, text] : texts)
    write_atomically(path / name, text);
  for (const auto &[series, name] :
       {std::pair{&reported.fields, "solution.pvd"}, std::pair{&reported.surfaces, "surface.pvd"}})
    if (!series->empty() || std::filesystem::exists(path / name))
      write_series(*series, path / name);
}

void ResultFolder::add_state(Reported &reported, const std::optional<StateFields> &fields,
                             const std::vector<ContactSurface> &surfaces) const {
  if (path.empty())
    return;
  if (fields) {
    const Solution &solution = fields->solution;
    const std::string number = (boost::format("%05u") % reported.table.rows.size()).str();
    write_fields(*fields, settings.with_media, path / ("solution-" + number));
    reported.fields.emplace_back(solution.time(), "solution-" + number + ".pvtu");
    std::vector<ContactSurface> whole(surfaces);
    for (ContactSurface &surface : whole) {
      surface.face_sizes = gather_items(communicator, surface.face_sizes, false);
      surface.corners = gather_items(communicator, surface.corners, false);
    }
    on_first_rank(communicator, [&] {
      if (std::all_of(whole.begin(), whole.end(), [](auto &s) { return s.corners.empty(); }))
        return;
      const std::string name = "surface/surface-" + number + ".vtu";
      make_folder(path / "surface");
      write_surfaces(whole, fields->system.space.model, path / name);
      reported.surfaces.emplace_back(solution.time(), name);
    });
  }
  on_first_rank(communicator, [&] { write_indexes(reported); });
}

void ResultFolder::close(const Reported &reported, double time, const Message &last) const {
  if (path.empty() || dealii::Utilities::MPI::this_mpi_process(communicator) != 0)
    return;
  SideTables tables = reported.side_tables;
  tables.add_message(time, last);
  try {
    write_atomically(path / SideTables::messages_file, tables.texts[SideTables::messages_file]);
  } catch (const RunError &) {
    return;
  }
}

void ResultFolder::keep_last_converged(const std::optional<StateFields> &fields) const {
  if (fields)
    write_fields(*fields, settings.with_media, path / "last-converged");
}

} // namespace tertium
