#pragma once

#include "mesh/plane_geometry.h"
#include "mesh/readers/common/element_shape.h"
#include "mesh/readers/common/skipped_input.h"

#include <optional>

namespace tertium {

struct UnvElementType {
  ElementShape shape;

  /// For each node in Abaqus's order, its place in the record. A line has only its ends.
  LocalNodes places;

  std::optional<PlaneGeometry> geometry{};
};

/// Rods, beams and pipes have a record for their cross-section before their nodes.
constexpr bool is_unv_beam(unsigned int descriptor) {
  return descriptor > 0 && descriptor < 40;
}

/// Empty if the descriptor is none of a line or a cell that we take with @p n_nodes nodes.
std::optional<UnvElementType> unv_element_type(unsigned int descriptor, unsigned int n_nodes);

/// For springs, masses, rigid elements and the like.
std::optional<SkippedInput::Kind> skipped_unv_kind(unsigned int descriptor);

} // namespace tertium
