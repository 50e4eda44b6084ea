#include "mesh/readers/gmsh/gmsh_process.h"

#include "base/parallel/child_process.h"
#include "mesh/mesh_archive.h"

#include <deal.II/base/utilities.h>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace tertium {

template <typename Archive>
void serialize(Archive &archive, GmshMesh &read, unsigned int /*version*/) {
  auto &[mesh, element_tags, free_faces] = read;
  archive_members(archive, mesh, element_tags, free_faces);
}

namespace {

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

void limit_resources(std::optional<std::size_t> file_bytes) {
  lower_limit(RLIMIT_CORE, 0);
  if (!file_bytes)
    return;
  lower_limit(RLIMIT_CPU, base_seconds + *file_bytes / bytes_per_second);
  if (rlim_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    lower_limit(RLIMIT_AS,
                pages * sysconf(_SC_PAGESIZE) + base_memory + memory_per_byte * *file_bytes);
}

} // namespace

GmshMesh run_gmsh(const SourceLocation &where, const std::string &advice,
                  const std::function<GmshMesh(const GmshSession &)> &work,
                  std::optional<std::size_t> file_bytes) {
  ChildProcess gmsh([&](const ChildProcess::Bytes & /*question*/) {
    limit_resources(file_bytes);
    return dealii::Utilities::pack(work(GmshSession()), false);
  });
  const std::optional<ChildProcess::Bytes> answer = gmsh.ask();
  const int status = gmsh.end();
  if (!answer)
    throw InputError(where, "Gmsh " + describe_end(status) +
                                (WIFEXITED(status) ? ", as for an Exit command. " : ". ") + advice);
  return dealii::Utilities::unpack<GmshMesh>(*answer, false);
}

} // namespace tertium
