#pragma once

#include "check/nodal_actions.h"
#include "dynamics/motion.h"

namespace tertium {

/// Sorts the @p actions in the state @p x by their causes, and adds the @p damping. Collective.
NodalForces sort_forces(const ContactSystem &system, const Vector &x, const NodalActions &actions,
                        Vector damping);

/// Whether faces have landed or lifted off while the media's forces went from @p before to @p
/// after. Collective.
bool has_contact_changed(const Space &space, const Vector &before, const Vector &after);

} // namespace tertium
