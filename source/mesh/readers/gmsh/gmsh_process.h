#pragma once

#include "mesh/readers/gmsh/gmsh_model.h"
#include "mesh/readers/gmsh/gmsh_session.h"

namespace tertium {

/// Runs @p work in a copy of this process, which Gmsh may crash or end. That throws InputError at
/// @p where, with @p advice. For a mesh file of @p file_bytes, its time and memory are limited too.
GmshMesh run_gmsh(const SourceLocation &where, const std::string &advice,
                  const std::function<GmshMesh(const GmshSession &)> &work,
                  std::optional<std::size_t> file_bytes = {});

} // namespace tertium
