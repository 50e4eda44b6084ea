#pragma once

#include "model/model.h"

namespace tertium {

/// Adds a notice for the regions that a medium is to lie `Between`, but that share nodes. It needs
/// the whole mesh.
void note_glued_parts(Model &model);

} // namespace tertium
