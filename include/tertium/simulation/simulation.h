#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>
#include <tertium/output/solution.h>

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace tertium {

/// What to solve, and where the results go.
struct Setup {
  /// The parameter file. With #parameter_text it is only a name for messages and relative paths.
  std::filesystem::path parameter_file = "parameters";

  /// The content of a parameter file, to use instead of reading one.
  std::optional<std::string> parameter_text;

  /// Changes of the form 'Section/Key=value', as for `--set`.
  std::vector<std::string> assignments;

  /// A mesh to use instead of the `Mesh` section's `Source`; see to_mesh().
  std::optional<Mesh> mesh;

  std::filesystem::path output; ///< The folder for results. If empty, nothing is written.
  bool resume = false;          ///< Go on from the checkpoint in that folder.
  bool verbose = false;         ///< Print each Newton iteration.
  bool quiet = false;           ///< Print nothing.
};

/// One case, from its parameters to its last state. MPI must be initialized, and all ranks make
/// each call together. They also all throw together: InputError for bad input, RunError otherwise.
class Simulation {
public:
  /// Reads and checks the case, and solves nothing yet.
  explicit Simulation(const Setup &setup, MPI_Comm communicator = MPI_COMM_WORLD);
  ~Simulation();

  /// Solves and writes the next reported state. False if there is none left.
  bool advance();

  /// Solves all that is left, then prints the timing summary.
  void run();

  /// The names of the columns of results.csv. Most appear with the first state.
  std::vector<std::string> columns() const;

  /// One column of results.csv, such as `top.force_y`, with an entry for each state so far.
  std::vector<double> results(const std::string &column) const;

  /// The last converged state.
  Solution solution();

private:
  class Run;
  std::unique_ptr<Run> implementation;
};

/// The whole `tertium` program, MPI's start and end included. Returns its exit status. A `main`
/// that calls this and is linked with your plugins is a `tertium` that knows them.
int run_program(int argc, char **argv);

} // namespace tertium
