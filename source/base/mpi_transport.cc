#include "base/mpi_transport.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>

namespace tertium {
namespace {

bool has_variable_starting_with(std::initializer_list<std::string_view> starts) {
  for (char **entry = environ; *entry != nullptr; ++entry)
    if (std::any_of(starts.begin(), starts.end(), [entry](std::string_view start) {
          return std::string_view(*entry).substr(0, start.size()) == start;
        }))
      return true;
  return false;
}

} // namespace

void prefer_shared_memory() {
  const char *all_ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char *ranks_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool is_local_job =
      all_ranks != nullptr && ranks_here != nullptr && std::string_view(all_ranks) == ranks_here;

  // OpenMPI learns of other ranks only through PMI or PMIx, from these launchers.
  const bool is_alone =
      !has_variable_starting_with({"OMPI_COMM_WORLD_", "PMI", "SLURM_", "FLUX_", "ALPS_", "JSM_"});
  if ((is_local_job || is_alone) &&
      !has_variable_starting_with({"OMPI_MCA_pml=", "OMPI_MCA_mtl=", "OMPI_MCA_btl="})) {
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "^ofi,openib,uct,usnic", 0); // Shared memory has changed its name.
  }
  if (is_alone)
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

} // namespace tertium
