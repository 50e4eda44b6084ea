#pragma once

// Flags of the owned unknowns, as other ranks see and set them. Both are collective.

#include "solver/vector.h"

#include <set>

namespace tertium {

/// Those of the unknowns that this rank has @p wanted whose owners have set their @p flags.
std::set<GlobalDof> flagged_among(const Partition &partition, const std::vector<bool> &flags,
                                  const std::vector<GlobalDof> &wanted);

/// Gives the flags of the unknowns that any rank has @p named this @p value.
void set_flags(const Partition &partition, const std::vector<GlobalDof> &named, bool value,
               std::vector<bool> &flags);

} // namespace tertium
