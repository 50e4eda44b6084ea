#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>
#include <tertium/output/solution.h>

#include <filesystem>
#include <map>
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

/// Names for the ids of a triangulation. An id without one goes by its number.
struct IdNames {
  std::map<unsigned int, std::string> materials;  ///< For `Regions`.
  std::map<unsigned int, std::string> boundaries; ///< For `Faces`.
};

template <int dim>
struct Signals;

/// One case, from its parameters to its last state. MPI must be initialized, and all ranks make
/// each call together. They also all throw together: InputError for bad input, RunError otherwise.
class Simulation {
public:
  /// Reads and checks the case, and solves nothing yet.
  explicit Simulation(const Setup &setup, MPI_Comm communicator = MPI_COMM_WORLD);

  /// The same on a copy of a serial @p triangulation, which every rank passes alike. The copy keeps
  /// its ids, manifolds and hanging nodes, and takes the place of the `Mesh` section's `Source`.
  template <int dim>
  Simulation(const Setup &setup, const dealii::Triangulation<dim, dim> &triangulation,
             const IdNames &names = {}, MPI_Comm communicator = MPI_COMM_WORLD);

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

  /// The mesh, mapping, elements and constraints. @p dim must be the case's.
  template <int dim>
  const Discretization<dim> &discretization() const;

  /// Where to connect your own code. @p dim must be the case's.
  template <int dim>
  Signals<dim> &signals();

  /// Goes on with another mesh of the same undeformed body, as if it had been given at the start.
  /// The solution and the history are interpolated, and the checkpoint then belongs to that mesh.
  /// After an InputError the simulation is as it was.
  void rebuild(const Mesh &mesh);

  /// The same with a serial triangulation.
  template <int dim>
  void rebuild(const dealii::Triangulation<dim, dim> &triangulation, const IdNames &names = {});

private:
  friend struct SimulationAccess;

  class Run;
  std::unique_ptr<Run> implementation;
};

/// The whole `tertium` program, MPI's start and end included. Returns its exit status. A `main`
/// that calls this and is linked with your plugins is a `tertium` that knows them.
int run_program(int argc, char **argv);

} // namespace tertium
