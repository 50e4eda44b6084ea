#pragma once

#include <tertium/mesh/mesh.h>

#include <string>

namespace tertium {

/// The text of --describe-mesh.
std::string describe_mesh(const Mesh &mesh);

} // namespace tertium
