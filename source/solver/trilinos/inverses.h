#pragma once

#include "solver/linear/block_inverse.h"

// All that Tertium asks of Epetra, Amesos and ML. No file outside this folder names their headers,
// so other Trilinos packages can take their place here.
namespace tertium {

/// One cycle of ML on one field.
std::unique_ptr<BlockInverse> make_multigrid_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent, Field field);

/// Amesos' LU factorization of the whole coupled tangent.
std::unique_ptr<BlockInverse> make_monolithic_inverse(const SystemLayout &layout,
                                                      const Tangent &tangent);

} // namespace tertium
