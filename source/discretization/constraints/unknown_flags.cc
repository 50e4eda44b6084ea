#include "discretization/constraints/unknown_flags.h"

#include "base/parallel/collective.h"

namespace tertium {

std::set<GlobalDof> flagged_among(const Partition &partition, const std::vector<bool> &flags,
                                  const std::vector<GlobalDof> &wanted) {
  Mail<GlobalDof> answers;
  for (const auto &[rank, asked] : sent_to_owners(partition, wanted))
    for (const GlobalDof dof : asked)
      if (flags[partition->global_to_local(dof)])
        answers[rank].push_back(dof);
  const std::vector<GlobalDof> flagged =
      joined(exchange_items(partition->get_mpi_communicator(), answers));
  return {flagged.begin(), flagged.end()};
}

void set_flags(const Partition &partition, const std::vector<GlobalDof> &named, bool value,
               std::vector<bool> &flags) {
  for (const GlobalDof dof : joined(sent_to_owners(partition, named)))
    flags[partition->global_to_local(dof)] = value;
}

} // namespace tertium
