#pragma once

#include "mesh/readers/common/element_shape.h"

#include <optional>

namespace tertium {

/// The vertices at the ends of each edge, in the order in which Abaqus lists the nodes on them.
const std::vector<std::array<unsigned int, 2>> &edges_of(ElementShape shape);

/// The vertices around each face, S1 first. They run anticlockwise as seen from inside.
const std::vector<LocalNodes> &faces_of(ElementShape shape);

/// The map of an element as a file has it, with nodes on its vertices and perhaps on its edges.
/// Its reference coordinates run from 0 to 1.
struct ElementMap {
  /// The values of the shape functions, in Abaqus's order.
  std::vector<double> weights(const Coordinates &reference) const;

  Coordinates position(const Coordinates &reference) const;

  /// The reverse. None if that fails.
  std::optional<Coordinates> reference_of(const Coordinates &point) const;

  /// How far a point lies outside the reference element; 0 or less inside.
  double excess(const Coordinates &reference) const;

  ElementShape shape;
  std::vector<Coordinates> nodes;
};

} // namespace tertium
