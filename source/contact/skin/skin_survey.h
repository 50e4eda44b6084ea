#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// Sets what the faces and nodes of a whole @p skin know of their surroundings: sizes, surfaces,
/// sharp edges and tips, ranks, bulges and places.
void survey_skin(Skin &skin);

} // namespace tertium
