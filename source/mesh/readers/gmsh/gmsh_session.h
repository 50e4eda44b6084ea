#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include "base/parallel/delayed_signals.h"

#include <filesystem>
#include <functional>
#include <optional>

namespace tertium {

/// A new folder that only this process uses, removed with this object. A signal that would end the
/// process waits for that.
class TemporaryFolder {
public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder &) = delete;
  TemporaryFolder &operator=(const TemporaryFolder &) = delete;
  ~TemporaryFolder();

  /// Returns the new file's path. Throws RunError.
  std::filesystem::path write(const std::string &name, const std::string &contents) const;

private:
  const DelayedSignals delayed;
  std::filesystem::path folder;
};

/// Initializes Gmsh for the rest of the process: silent, on one thread and without the user's
/// configuration files. It is never finalized, which would finalize MPI too in some builds.
class GmshSession {
public:
  GmshSession();

  /// Runs Gmsh API calls and returns the first error that Gmsh logs or throws, if any.
  std::optional<std::string> first_error_of(const std::function<void()> &calls) const;
};

} // namespace tertium
