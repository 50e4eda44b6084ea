#include "mesh/gmsh/gmsh_process.h"

#include <deal.II/base/utilities.h>

#include <boost/serialization/array.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

namespace tertium {

template <typename Archive>
void serialize(Archive &archive, MeshCell &cell, unsigned int /*version*/) {
  archive &cell.shape &cell.nodes;
}

template <typename Archive>
void serialize(Archive &archive, Region &region, unsigned int /*version*/) {
  archive &region.name &region.number &region.cells;
}

template <typename Archive>
void serialize(Archive &archive, FaceGroup &group, unsigned int /*version*/) {
  archive &group.name &group.number &group.faces;
}

template <typename Archive>
void serialize(Archive &archive, GmshMesh &read, unsigned int /*version*/) {
  Mesh &mesh = read.mesh;
  archive &mesh.dimension &mesh.nodes &mesh.cells &mesh.regions &mesh.face_groups &read
      .element_tags;
}

namespace {

/// The last byte of the child's answer.
enum Answer : char { mesh_answer = 'M', input_error_answer = 'I', run_error_answer = 'R' };

/// Reading a mesh file may take this much, and this much more for each of its bytes.
constexpr rlim_t base_seconds = 10, bytes_per_second = 200'000;
constexpr rlim_t base_memory = 2'000'000'000, memory_per_byte = 200;

void lower_limit(decltype(RLIMIT_CPU) resource, rlim_t most) {
  rlimit bound{};
  if (getrlimit(resource, &bound) != 0)
    return;
  bound.rlim_cur = std::min(bound.rlim_cur, most);
  setrlimit(resource, &bound);
}

/// Nothing of the child may reach MPI, the terminal or the parent's handlers.
void detach_child(std::optional<std::size_t> file_bytes) {
  for (const int signal : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGTERM, SIGINT, SIGUSR1})
    std::signal(signal, SIG_DFL);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  std::atexit([] { std::_Exit(0); });
  lower_limit(RLIMIT_CORE, 0);
  if (!file_bytes)
    return;
  lower_limit(RLIMIT_CPU, base_seconds + *file_bytes / bytes_per_second);
  if (rlim_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    lower_limit(RLIMIT_AS,
                pages * sysconf(_SC_PAGESIZE) + base_memory + memory_per_byte * *file_bytes);
}

/// Empty for an error that has no message of ours.
std::string answer_of(const std::function<GmshMesh(const GmshSession &)> &work) {
  try {
    const std::vector<char> bytes = dealii::Utilities::pack(work(GmshSession()), false);
    return std::string(bytes.begin(), bytes.end()) + char{mesh_answer};
  } catch (const InputError &error) {
    return std::string(error.what()) + char{input_error_answer};
  } catch (const RunError &error) {
    return std::string(error.what()) + char{run_error_answer};
  } catch (...) {
    return "";
  }
}

std::string cause_of_end(int status) {
  if (!WIFSIGNALED(status))
    return "Gmsh gave up or ended itself, as for an Exit command.";
  return WTERMSIG(status) == SIGXCPU ? "Gmsh does not come to an end."
         : WTERMSIG(status) == SIGKILL
             ? "Gmsh was killed, most likely for lack of memory."
             : std::string("Gmsh crashed (") + strsignal(WTERMSIG(status)) + ").";
}

} // namespace

GmshMesh run_gmsh(const SourceLocation &where, const std::string &advice,
                  const std::function<GmshMesh(const GmshSession &)> &work,
                  std::optional<std::size_t> file_bytes) {
  const TemporaryFolder folder;
  const std::filesystem::path answer_file = folder.write("answer", "");
  const pid_t child = fork();
  if (child < 0)
    throw RunError(std::string("Cannot start a process for Gmsh: ") + std::strerror(errno) + '.');
  if (child == 0) {
    detach_child(file_bytes);
    const std::string answer = answer_of(work);
    const bool is_written =
        static_cast<bool>(std::ofstream(answer_file, std::ios::binary) << answer << std::flush);
    std::_Exit(is_written ? 0 : ENOSPC);
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFEXITED(status) && WEXITSTATUS(status) == ENOSPC)
    throw RunError("Cannot write " + answer_file.string() +
                   ". Set TMPDIR to a folder with room for the mesh.");
  std::vector<char> answer(status == 0 ? std::filesystem::file_size(answer_file) : 0);
  std::ifstream(answer_file, std::ios::binary)
      .read(answer.data(), static_cast<std::streamsize>(answer.size()));
  if (answer.empty())
    throw InputError(where, cause_of_end(status) + ' ' + advice);
  const char kind = answer.back();
  answer.pop_back();
  if (kind == input_error_answer)
    throw InputError(std::string(answer.begin(), answer.end()));
  if (kind == run_error_answer)
    throw RunError(std::string(answer.begin(), answer.end()));
  return dealii::Utilities::unpack<GmshMesh>(answer, false);
}

} // namespace tertium
