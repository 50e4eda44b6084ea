#pragma once

#include "mesh/plane_geometry.h"
#include "mesh/readers/common/element_shape.h"
#include "mesh/readers/common/skipped_input.h"

#include <optional>

namespace tertium {

/// An entry whose fields are a number, a property and nodes.
struct NastranElementType {
  const char *name;
  ElementShape shape;

  /// For each node in Abaqus's order, its place among the entry's.
  LocalNodes places;

  std::optional<PlaneGeometry> geometry{};
};

/// Null if it is no such entry.
const NastranElementType *nastran_element_type(const std::string &name);

/// Whether the entry gives beams or shells their section, under the number of a property.
bool is_nastran_section(const std::string &name);

/// What it means to skip any other entry. Empty if it cannot change the answer.
std::optional<SkippedInput::Kind> skipped_nastran_kind(const std::string &name);

} // namespace tertium
