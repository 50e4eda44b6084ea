#pragma once

#include "simulation/case.h"

namespace tertium {

/// Reads the `Mesh` section, and gives @p result its prepared mesh. Rank 0 alone reads a mesh file.
/// Throws InputError. Collective.
void read_case_mesh(const Section &root, const GivenMesh &given, unsigned int dimension,
                    MPI_Comm communicator, const Case *earlier, Case &result);

} // namespace tertium
