#pragma once

#include "output/result_table.h"
#include "output/side_tables.h"
#include "output/vtk_files.h"

namespace tertium {

struct OutputSettings : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  bool fields = true;
  bool with_media = true;
};

/// What a run has reported so far.
struct Reported {
  ResultTable table;
  Series fields, surfaces;
  SideTables side_tables;
  std::string parameters; ///< The text of parameters.prm.
};

/// The results of one run. With an empty path it writes nothing. All calls but close() are
/// collective.
class ResultFolder {
public:
  ResultFolder(std::filesystem::path path, const OutputSettings &settings, MPI_Comm communicator);

  /// Makes the folder, and writes the parameters and what has been reported so far.
  void open(const Reported &reported) const;

  /// Whether the next two want the fields of a state.
  bool takes_fields() const { return !path.empty() && settings.fields; }

  /// Writes the @p fields and @p surfaces that belong to the last row of the table, and then the
  /// rest.
  void add_state(Reported &reported, const std::optional<StateFields> &fields,
                 const std::vector<ContactSurface> &surfaces) const;

  /// Writes a converged state that lies between two reported ones, outside the series.
  void keep_last_converged(const std::optional<StateFields> &fields) const;

  /// Writes the messages with a @p last one, which a resumed run will not have. It gives up
  /// silently, so as not to hide the error that it may be telling of.
  void close(const Reported &reported, double time, const Message &last) const;

private:
  void write_indexes(const Reported &reported) const;

  const std::filesystem::path path;
  const OutputSettings settings;
  MPI_Comm communicator;
};

} // namespace tertium
