#pragma once

#include "mesh/cell_shape.h"
#include "mesh/plane_geometry.h"

#include <optional>

namespace tertium {

/// The geometry of an Abaqus element type.
struct InpElementType {
  unsigned int dimension;
  unsigned int n_vertices;
  CellShape shape; ///< Meaningless for lines.

  /// For each node in Abaqus's order, its index into MeshCell::nodes.
  LocalNodes slots;

  bool is_wedge = false;      ///< It then has no slots but their number.
  bool is_shell = false;      ///< CalculiX then numbers its two sides before its edges.
  bool is_structural = false; ///< It has a stiffness of its own, though it may be thin.
};

/// Empty for masses, springs and the like, which have no extent. Throws InputError for a type that
/// is unknown or unsupported.
std::optional<InpElementType> inp_element_type(const std::string &name,
                                               const SourceLocation &where);

/// What the name of a 2D solid type says that it stands for.
std::optional<PlaneGeometry> inp_geometry(const std::string &name);

} // namespace tertium
