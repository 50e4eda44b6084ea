#include "base/parallel/mpi_transport.h"

#include <unistd.h>

#include <cstdlib>
#include <map>
#include <string>

namespace tertium {
namespace {

using Variables = std::map<std::string, std::string>;

Variables exchange_environment(const Variables &next) {
  Variables present;
  for (char **entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string text = *entry;
    present[text.substr(0, text.find('='))] = text.substr(text.find('=') + 1);
  }
  for (const auto &[name, value] : present)
    unsetenv(name.c_str());
  for (const auto &[name, value] : next)
    setenv(name.c_str(), value.c_str(), 1);
  return present;
}

Variables after_choice(const Variables &given) {
  const Variables own = exchange_environment(given);
  prefer_shared_memory();
  return exchange_environment(own);
}

TEST(MpiTransport, KeepsToSharedMemoryOnOneMachine) {
  EXPECT_EQ(after_choice({})["OMPI_MCA_ess_singleton_isolated"], "1");
  Variables chosen =
      after_choice({{"OMPI_COMM_WORLD_SIZE", "4"}, {"OMPI_COMM_WORLD_LOCAL_SIZE", "4"}});
  EXPECT_EQ(chosen["OMPI_MCA_pml"], "ob1");
  EXPECT_EQ(chosen.count("OMPI_MCA_ess_singleton_isolated"), 0);
}

TEST(MpiTransport, LeavesClustersAndChoicesAlone) {
  for (const Variables &given :
       std::vector<Variables>{{{"OMPI_COMM_WORLD_SIZE", "40"}, {"OMPI_COMM_WORLD_LOCAL_SIZE", "4"}},
                              {{"PMIX_RANK", "0"}},
                              {{"SLURM_PROCID", "0"}},
                              {{"OMPI_COMM_WORLD_SIZE", "4"},
                               {"OMPI_COMM_WORLD_LOCAL_SIZE", "4"},
                               {"OMPI_MCA_mtl", "psm2"}}})
    EXPECT_EQ(after_choice(given), given);
}

TEST(MpiTransport, MakesAChildOfARankAJobOfItsOwn) {
  const Variables own = exchange_environment(
      {{"HOME", "/home"}, {"PMIX_RANK", "0"}, {"SLURM_PROCID", "0"}, {"OMPI_MCA_mtl", "psm2"}});
  leave_mpi_job();
  const Variables left = exchange_environment(own);
  EXPECT_EQ(left, after_choice({{"HOME", "/home"}}));
}

} // namespace
} // namespace tertium
