#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include <filesystem>
#include <functional>
#include <optional>

namespace tertium {

/// A new folder that only this process uses, removed with this object.
class TemporaryFolder {
public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder &) = delete;
  TemporaryFolder &operator=(const TemporaryFolder &) = delete;
  ~TemporaryFolder();

  /// Returns the new file's path. Throws RunError.
  std::filesystem::path write(const std::string &name, const std::string &contents) const;

private:
  std::filesystem::path folder;
};

/// Keeps Gmsh initialized: silent, on one thread and without the user's configuration files.
class GmshSession {
public:
  GmshSession();
  GmshSession(const GmshSession &) = delete;
  GmshSession &operator=(const GmshSession &) = delete;
  ~GmshSession();

  /// Runs Gmsh API calls and returns the first error that Gmsh logs or throws, if any.
  std::optional<std::string> first_error_of(const std::function<void()> &calls) const;

private:
  std::string locale;
};

} // namespace tertium
