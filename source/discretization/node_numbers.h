#pragma once

#include "solver/vector.h"

#include <map>

namespace tertium {

struct Space;

/// What the mesh file calls the nodes and cells of a space. It has no entries if that has no
/// numbers.
struct NodeNumbers {
  NodeNumbers() = default;

  /// Call it before any node has moved. Collective.
  explicit NodeNumbers(const Space &space);

  /// By node; no_index for one that the file does not have. The two sides of a cut have the same.
  std::vector<unsigned int> of_nodes;

  /// By cell, the number of the element that it lies in.
  std::vector<unsigned int> of_cells;

  /// For each owned node without a number, the numbers and weights by which its element
  /// interpolates it. Only if a boundary has `Nodes`.
  std::map<unsigned int, std::vector<std::pair<unsigned int, double>>> parents;
};

/// A numbered node of any rank.
struct NumberedNode {
  GlobalDof displacement, temperature; ///< Its first unknowns.
  std::array<double, 3> position;
};

/// One for each of the rising @p numbers, which are the same on all ranks. Of the two sides of a
/// cut it takes one, whatever the partition. Those that the space lacks are left out. Collective.
std::map<unsigned int, NumberedNode> find_numbered(const Space &space,
                                                   const std::vector<unsigned int> &numbers);

} // namespace tertium
