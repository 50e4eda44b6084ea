#pragma once

#include "discretization/conditions.h"

namespace tertium {

/// Entry @p component of rigid mode @p mode at @p offset from the centre of rotation. The
/// translations come first.
double rigid_mode(unsigned int dimension, unsigned int mode, const Vector3 &offset,
                  unsigned int component);

/// Throws InputError if a connected part of the mesh is free to move as a rigid body, or has a
/// steady temperature whose level nothing fixes.
void check_well_posed(const Space &space, const Conditions &conditions);

} // namespace tertium
