#pragma once

#include "base/parallel/child_process.h"
#include "mesh/mesh_tools.h"

namespace tertium {

/// Gmsh runs in a forked process, but on some networks a process must not fork once it has started
/// MPI. So the program first makes this one, which reads its mesh files and forks in its place.
class MeshReadingProcess {
public:
  MeshReadingProcess();
  ~MeshReadingProcess();
  MeshReadingProcess(const MeshReadingProcess &) = delete;
  MeshReadingProcess &operator=(const MeshReadingProcess &) = delete;

  /// Calls read_mesh_file() in the one that exists, or else in this process.
  static Mesh read(const std::filesystem::path &file, const GeometryParameters &parameters = {},
                   std::optional<double> cell_size = {}, MeshFileFacts *facts = nullptr);

private:
  ChildProcess process;
};

} // namespace tertium
