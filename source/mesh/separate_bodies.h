#pragma once

#include <tertium/mesh/mesh.h>

#include <functional>

namespace tertium {

/// The number of the connected piece that each cell of @p mesh is in, or no_index unless it
/// @p counts. Pieces are numbered in the order of their first cells.
std::vector<unsigned int> number_bodies(const Mesh &mesh,
                                        const std::function<bool(unsigned int)> &counts);

} // namespace tertium
