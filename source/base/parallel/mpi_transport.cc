#include "base/parallel/mpi_transport.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

namespace tertium {
namespace {

using NameStarts = std::vector<std::string_view>;

/// OpenMPI learns of other ranks only through PMI or PMIx, from these launchers.
NameStarts launcher_variables() {
  return {"OMPI_COMM_WORLD_", "PMI", "SLURM_", "FLUX_", "ALPS_", "JSM_"};
}

/// The names of the variables whose entries in the environment have one of these @p starts.
std::vector<std::string> variables_starting_with(const NameStarts &starts) {
  std::vector<std::string> names;
  for (char **entry = environ; *entry != nullptr; ++entry)
    if (const std::string_view text = *entry;
        std::any_of(starts.begin(), starts.end(), [text](std::string_view start) {
          return text.substr(0, start.size()) == start;
        }))
      names.emplace_back(text.substr(0, text.find('=')));
  return names;
}

} // namespace

void prefer_shared_memory() {
  const char *all_ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char *ranks_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool is_local_job =
      all_ranks != nullptr && ranks_here != nullptr && std::string_view(all_ranks) == ranks_here;
  const bool is_alone = variables_starting_with(launcher_variables()).empty();
  if ((is_local_job || is_alone) &&
      variables_starting_with({"OMPI_MCA_pml=", "OMPI_MCA_mtl=", "OMPI_MCA_btl="}).empty()) {
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "^ofi,openib,uct,usnic", 0); // Shared memory has changed its name.
  }
  if (is_alone)
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

void leave_mpi_job() {
  for (const NameStarts &starts : {launcher_variables(), NameStarts{"OMPI_MCA_"}})
    for (const std::string &name : variables_starting_with(starts))
      unsetenv(name.c_str());
  prefer_shared_memory();
}

} // namespace tertium
