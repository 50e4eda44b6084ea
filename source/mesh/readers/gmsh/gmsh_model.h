#pragma once

#include <tertium/base/errors.h>
#include <tertium/mesh/mesh.h>

#include "mesh/cell_shape.h"

#include <optional>

namespace tertium {

/// A Gmsh element type that can be a cell or a part of one.
struct GmshElementType {
  unsigned int dimension;
  unsigned int n_vertices;
  unsigned int n_nodes;
};

std::optional<GmshElementType> supported_gmsh_type(int type);

/// The message for a type that is not supported.
std::string unsupported_gmsh_type(int type);

/// The highest dimension in which Gmsh's current model has elements, or 0.
int meshed_dimension();

struct GmshMesh {
  Mesh mesh;
  std::vector<std::size_t> element_tags; ///< Of each cell.
  std::vector<Coordinates>
      free_faces{}; ///< The centres of a CAD model's faces that bound no solid.
};

/// The mesh of Gmsh's current model, with its physical groups. With @p only_grouped, cells in no
/// group are left out, provided that some are in one.
GmshMesh extract_gmsh_mesh(bool only_grouped, const SourceLocation &where);

} // namespace tertium
