#pragma once

#include "output/checkpoint.h"
#include "output/state_report.h"

namespace tertium {

struct OutputSettings {
  bool fields = true;
  bool with_media = true;
  bool checkpoints = true;
};

/// The files of one run. With an empty path it writes nothing. Every call is collective.
class ResultFolder {
public:
  ResultFolder(std::filesystem::path path, const OutputSettings &settings, ContactSystem &system);

  /// Reads the checkpoint into @p state. False if there is none.
  bool resume(RunState &state) const;

  /// Makes the folder, and writes the parameters and what @p state has reported so far.
  void open(const RunState &state) const;

  /// Writes the state's fields, which belong to the last row of its table, and then the rest.
  void add_state(RunState &state, const std::vector<ContactSurface> &surfaces) const;

  /// Writes a converged state that lies between two reported ones, outside the series.
  void keep_last_converged(const RunState &state) const;

  /// False if checkpoints are off.
  bool save_checkpoint(const RunState &state) const;

  std::filesystem::path checkpoint_file() const { return path / "checkpoint.tertium"; }

private:
  void write_indexes(const RunState &state) const;

  const std::filesystem::path path;
  const OutputSettings settings;
  ContactSystem &system;
  MPI_Comm communicator;
};

} // namespace tertium
