#pragma once

#include <tertium/base/plugin.h>
#include <tertium/mesh/mesh.h>

namespace tertium {

/// A source of meshes, selected by `Source` in the `Mesh` section.
class MeshGenerator : public Plugin {
public:
  /// Makes the mesh. Every rank calls this and must get the same one. It may throw ParameterError.
  virtual Mesh generate(unsigned int dimension) const = 0;
};

} // namespace tertium
