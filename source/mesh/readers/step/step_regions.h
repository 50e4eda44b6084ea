#pragma once

#include "mesh/cell_shape.h"
#include "mesh/readers/gmsh/gmsh_session.h"
#include "mesh/readers/step/step_bodies.h"

namespace tertium {

/// Replaces Gmsh's model by the solids of a STEP file, or by its faces if it has none. Each is a
/// physical group, named after its part or its body, and those of one name are a further one.
/// Returns Gmsh's error, if any.
std::optional<std::string> import_step_regions(const std::string &text, const GmshSession &session,
                                               const TemporaryFolder &folder);

/// The centres of the faces of a STEP file that bound no solid. It replaces Gmsh's model too.
std::vector<Coordinates> find_free_step_faces(const std::string &text,
                                              const TemporaryFolder &folder);

} // namespace tertium
