#include "mesh/readers/gmsh/gmsh_session.h"

#include <gmsh.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>

namespace tertium {
namespace {

/// A script can change these, so they are set again before each call.
void set_gmsh_options() {
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::option::setNumber("General.Verbosity", 1);
  gmsh::option::setNumber("General.NoPopup", 1);
  // Stop meshing but do not throw, since Gmsh would throw from inside OpenMP regions.
  gmsh::option::setNumber("General.AbortOnError", 1);
  for (const char *threads : {"General.NumThreads", "Mesh.MaxNumThreads1D", "Mesh.MaxNumThreads2D",
                              "Mesh.MaxNumThreads3D"})
    gmsh::option::setNumber(threads, 1);
}

[[noreturn]] void refuse_temporary_file(const std::string &path) {
  throw RunError("Cannot write " + path + " for Gmsh: " + std::strerror(errno) +
                 ". Set TMPDIR to a writable folder with room for the mesh.");
}

} // namespace

TemporaryFolder::TemporaryFolder() {
  std::error_code error;
  const std::filesystem::path parent = std::filesystem::temp_directory_path(error);
  std::string pattern = std::filesystem::absolute((error ? "/tmp" : parent) / "tertium-XXXXXX");
  if (mkdtemp(pattern.data()) == nullptr)
    refuse_temporary_file(pattern);
  folder = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
}

std::filesystem::path TemporaryFolder::write(const std::string &name,
                                             const std::string &contents) const {
  std::filesystem::path file = folder / name;
  std::ofstream stream(file, std::ios::binary);
  if (!(stream << contents << std::flush))
    refuse_temporary_file(file);
  return file;
}

GmshSession::GmshSession() {
  constexpr bool read_configuration_files = false;
  gmsh::initialize(0, nullptr, read_configuration_files);
  set_gmsh_options();
}

std::optional<std::string> GmshSession::first_error_of(const std::function<void()> &calls) const {
  set_gmsh_options();
  gmsh::logger::start();
  std::optional<std::string> error;
  try {
    calls();
  } catch (const std::string &message) {
    error = message;
  } catch (const std::exception &exception) {
    error = exception.what();
  }
  std::vector<std::string> log;
  gmsh::logger::get(log);
  gmsh::logger::stop();
  const std::string prefix = "Error: ";
  for (const std::string &line : log)
    if (line.rfind(prefix, 0) == 0)
      return line.substr(prefix.size());
  return error;
}

} // namespace tertium
