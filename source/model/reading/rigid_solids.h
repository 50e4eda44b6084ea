#pragma once

#include "model/model.h"

namespace tertium {

/// Users make a part rigid by a huge modulus. Its strains then drown in the roundoff of its motion,
/// and so do its forces. This lowers such moduli to where the part is still rigid, and says so.
void limit_rigid_moduli(Model &model);

/// Whether that has lowered the moduli of @p domain.
bool counts_as_rigid(const Domain &domain);

} // namespace tertium
