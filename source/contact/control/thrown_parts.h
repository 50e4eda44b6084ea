#pragma once

// A loose part that nothing touches is in balance anywhere, so a bad step of Newton's method can
// throw it out for good.

#include "contact/contact_system.h"

namespace tertium {

/// An undeformed point of one of the skin's @p loose bodies that the @p gaps leave free at the
/// @p end, and that has gone much further from the @p start than anything that could have pushed
/// it. Collective.
std::optional<Vector3> find_thrown_part(const DistributedSkin &skin,
                                        const std::set<unsigned int> &loose, const Vector &start,
                                        const Vector &end, const SolvedGaps &gaps);

/// Names such a part on the way from @p start to @p x, or is empty. Shorter substeps show whether
/// it really comes free. No part is held unless some medium @p is_touching. Collective.
std::string explain_throw(const ContactSystem &system, const Bodies &solids, const Vector &start,
                          const Vector &x, bool is_touching);

} // namespace tertium
