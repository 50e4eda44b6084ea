#pragma once

#include <tertium/mesh/mesh_generator.h>

namespace tertium {

/// A generator that only rank 0 calls. A user's is promised a call on every rank.
class BuiltInSource : public MeshGenerator {};

} // namespace tertium
