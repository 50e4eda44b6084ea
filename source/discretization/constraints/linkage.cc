#include "discretization/constraints/linkage.h"

#include "base/parallel/collective.h"

namespace tertium {

std::set<GlobalDof> flagged_among(const Space &space, const std::vector<bool> &flags,
                                  const std::vector<GlobalDof> &wanted) {
  std::set<GlobalDof> own;
  for (const GlobalDof dof : wanted)
    if (space.partition->in_local_range(dof) && flags[space.partition->global_to_local(dof)])
      own.insert(dof);
  return united(space.communicator, own);
}

} // namespace tertium
