#pragma once

#include <tertium/mesh/mesh.h>

#include <vector>

namespace tertium {

/// The part of each cell, such that parts have about equal weight and few faces between them.
std::vector<unsigned int> partition_cells(const Mesh &mesh, std::vector<unsigned int> weights,
                                          unsigned int n_parts);

} // namespace tertium
