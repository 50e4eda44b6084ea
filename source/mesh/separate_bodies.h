#pragma once

#include <tertium/mesh/mesh.h>

#include <functional>
#include <set>

namespace tertium {

/// Pairs of cells of a mesh that something holds together.
using Joints = std::set<std::pair<unsigned int, unsigned int>>;

/// The number of the connected piece that each cell of @p mesh is in, or no_index unless it
/// @p counts. Pieces are numbered in the order of their first cells.
std::vector<unsigned int> number_bodies(const Mesh &mesh,
                                        const std::function<bool(unsigned int)> &counts,
                                        const Joints &joints = {});

} // namespace tertium
