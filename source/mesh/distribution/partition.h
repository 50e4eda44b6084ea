#pragma once

#include <tertium/mesh/mesh.h>

#include <vector>

namespace tertium {

/// The part of each cell. The parts get equal shares of the work on the @p contacts, which has an
/// entry for each cell, and of the cells that have none. Few faces lie between them, and flat cells
/// keep those above and below.
std::vector<unsigned int>
partition_cells(const Mesh &mesh, const std::vector<unsigned int> &contacts, unsigned int n_parts);

} // namespace tertium
