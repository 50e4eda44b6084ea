#pragma once

#include "mesh/face_table.h"

namespace tertium {

/// The kind of surface that a @p group lies on and its place, as "plane with normal (0, 0, 1); in
/// lug; centre (0, 0, 2); from (-5, -5, 2) to (5, 5, 2)". The @p table must have its faces, and
/// there must be one.
std::string describe_faces(const Mesh &mesh, const FaceTable &table, const FaceGroup &group);

} // namespace tertium
