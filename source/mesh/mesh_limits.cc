#include "mesh/mesh_limits.h"

#include "base/number_text.h"
#include "mesh/mesh_tools.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>

namespace tertium {
namespace {

constexpr double unlimited_memory = std::numeric_limits<double>::infinity();

/// The least limit in a file called @p name in the control group @p group or above it.
double control_group_limit(const std::string &root, std::filesystem::path group, const char *name) {
  double limit = unlimited_memory;
  for (;; group = group.parent_path()) {
    std::ifstream file(root + (group / name).string());
    if (double bytes = 0; file >> bytes)
      limit = std::min(limit, bytes);
    if (!group.has_relative_path())
      return limit;
  }
}

/// What all processes of this job may use on this machine.
double machine_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  double limit = pages > 0 ? static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE))
                           : unlimited_memory;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::string group = line.substr(std::min(line.find('/'), line.size()));
    if (line.rfind("0::", 0) == 0)
      limit = std::min(limit, control_group_limit("/sys/fs/cgroup", group, "memory.max"));
    else if (line.find(":memory:") != std::string::npos)
      limit = std::min(
          limit, control_group_limit("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes"));
  }
  return limit;
}

/// It is kept, since a collective call could hang where only some ranks check.
int ranks_on_machine = 1;

double memory_per_rank() {
  double limit = machine_memory() / ranks_on_machine;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit bound{}; getrlimit(resource, &bound) == 0 && bound.rlim_cur != RLIM_INFINITY)
      limit = std::min(limit, static_cast<double>(bound.rlim_cur));
  return limit;
}

std::string gigabyte_text(double bytes) {
  std::ostringstream text;
  text.precision(3);
  text << bytes / 1e9 << " GB";
  return text.str();
}

} // namespace

void share_memory_among(MPI_Comm communicator) {
  MPI_Comm on_machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &on_machine);
  MPI_Comm_size(on_machine, &ranks_on_machine);
  MPI_Comm_free(&on_machine);

  // A program may give each Simulation only some of its ranks.
  for (const char *variable : {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS"})
    if (const char *value = std::getenv(variable))
      ranks_on_machine = std::max(ranks_on_machine, to_number<int>(value).value_or(1));
}

std::optional<std::string> memory_shortage(double bytes_per_rank) {
  const double available = memory_per_rank();
  if (bytes_per_rank <= available)
    return std::nullopt;
  return "needs about " + gigabyte_text(bytes_per_rank) + " of memory on each rank, but only " +
         gigabyte_text(available) + " is available to each";
}

std::optional<std::string> mesh_size_problem(double cells, double bytes_per_rank) {
  std::ostringstream text;
  text.precision(12);
  text << "A mesh of " << cells << " cells ";
  if (!(cells <= max_mesh_cells))
    text << "is over the limit of " << max_mesh_cells << ". Use fewer cells or refinements.";
  else if (const std::optional<std::string> shortage = memory_shortage(bytes_per_rank))
    text << *shortage << ". Use fewer cells or refinements, or more memory per rank.";
  else
    return std::nullopt;
  return text.str();
}

void check_mesh_fits(double cells, double bytes_per_rank, const SourceLocation &where) {
  if (const std::optional<std::string> problem = mesh_size_problem(cells, bytes_per_rank))
    throw InputError(where, *problem);
}

} // namespace tertium
