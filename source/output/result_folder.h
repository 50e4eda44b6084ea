#pragma once

#include "output/result_table.h"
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
  std::string parameters; ///< The text of parameters.prm.
};

/// The results of one run. With an empty path it writes nothing. Every call is collective.
class ResultFolder {
public:
  /// Makes the plugins' fields, if any are to be written.
  using Extras = std::function<std::vector<ExtraField>()>;

  ResultFolder(std::filesystem::path path, const OutputSettings &settings, MPI_Comm communicator);

  /// Makes the folder, and writes the parameters and what has been reported so far.
  void open(const Reported &reported) const;

  /// Writes the fields of @p solution, which belong to the last row of the table, and then the
  /// rest.
  void add_state(Reported &reported, ContactSystem &system, const Solution &solution,
                 const std::vector<ContactSurface> &surfaces, const Extras &extras) const;

  /// Writes a converged state that lies between two reported ones, outside the series.
  void keep_last_converged(ContactSystem &system, const Solution &solution,
                           const Extras &extras) const;

private:
  void write_indexes(const Reported &reported) const;

  const std::filesystem::path path;
  const OutputSettings settings;
  MPI_Comm communicator;
};

} // namespace tertium
