#pragma once

#include "discretization/constraints/bodies.h"

namespace tertium {

/// Throws InputError if a connected part of the mesh is free to move as a rigid body, or has a
/// steady temperature whose level nothing fixes.
void check_well_posed(const Space &space, const Conditions &conditions, std::vector<Spring> springs,
                      const Joints &joints);

/// A sentence for each of @p solids that only a medium holds in some direction.
std::vector<std::string> describe_loose_parts(const Model &model, const Bodies &solids);

/// A ring can neither widen nor turn inside out without strain. None in a plane model.
std::vector<Spring> hoop_springs(const Space &space);

/// With inertia, a solid's mass resists all of its motions.
std::vector<Spring> mass_springs(const Space &space);

} // namespace tertium
