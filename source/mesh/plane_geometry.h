#pragma once

#include <tertium/base/errors.h>

#include "mesh/numbering/file_numbering.h"

#include <map>
#include <string>
#include <vector>

namespace tertium {

/// What a 2D mesh stands for. A 3D one counts as plane strain, which adds nothing to it.
enum class PlaneGeometry { plane_strain, plane_stress, axisymmetric };

/// The geometries that a file's element types name, each with the first line that does.
using StatedGeometries = std::map<PlaneGeometry, SourceLocation>;

/// What a mesh file tells besides its mesh.
struct MeshFileFacts {
  StatedGeometries geometries;
  std::vector<std::string> notices;
  std::string notice_at_degree_1{}; ///< Empty if there is none.
  FileNumbering numbering{};
};

/// A MeshGenerator that knows those of the mesh that it has generated.
struct FileSource {
  virtual ~FileSource() = default;
  virtual const MeshFileFacts &facts() const = 0;
};

} // namespace tertium
