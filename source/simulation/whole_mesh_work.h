#pragma once

#include "model/model.h"

#include <mpi.h>

namespace tertium {

/// All that reading a case needs the whole mesh for, once its sections are read: it cuts the mesh
/// at the bonds and bolts, and measures the places of the loads. Rank 0 does that, and tells the
/// others. Throws InputError. Collective.
void work_on_whole_mesh(MPI_Comm communicator, Model &model);

} // namespace tertium
