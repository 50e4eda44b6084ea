#pragma once

#include "mesh/mesh_outline.h"

#include <functional>

namespace tertium {

/// Pairs of pieces of a mesh that something holds together.
using Joints = std::set<std::pair<unsigned int, unsigned int>>;

/// The number of the body that each piece is in, or no_index unless it @p counts. Bodies are
/// numbered in the order of their first pieces.
std::vector<unsigned int> number_bodies(const MeshOutline &outline,
                                        const std::function<bool(unsigned int)> &counts,
                                        const Joints &joints = {});

} // namespace tertium
