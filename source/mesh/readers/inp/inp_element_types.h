#pragma once

#include "mesh/plane_geometry.h"
#include "mesh/readers/common/element_shape.h"
#include "mesh/readers/common/skipped_input.h"

#include <optional>

namespace tertium {

/// The type that one *Element line names.
struct InpElementType {
  std::string name;
  SourceLocation where;
  ElementShape shape;
  unsigned int n_nodes;

  bool is_shell = false; ///< CalculiX then numbers its two sides before its edges.

  /// What is lost if it is of a lower dimension than the cells. Empty if it may only mark those.
  std::optional<SkippedInput::Kind> loss{};

  bool is_special = false;   ///< As a cell it is no ordinary solid.
  bool bends_better = false; ///< Than our linear cells.

  unsigned int dimension() const { return dimension_of(shape); }
};

/// Empty for masses, springs and the like, which have no extent. Throws InputError for a type that
/// is unknown or unsupported.
std::optional<InpElementType> inp_element_type(const std::string &name,
                                               const SourceLocation &where);

/// What the name of a 2D solid type says that it stands for.
std::optional<PlaneGeometry> inp_geometry(const std::string &name);

} // namespace tertium
