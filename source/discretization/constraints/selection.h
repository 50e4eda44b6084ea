#pragma once

#include "discretization/space.h"

namespace tertium {

/// What a Place selects on this rank.
struct Selection {
  /// The @p closed faces are no part of the outer surface. Throws InputError if it selects nothing
  /// on any rank. Collective.
  Selection(const Space &space, const Place &place, const std::set<FaceId> &closed = {});
  Selection() = default;

  double weight_of(unsigned int node) const { return weights.empty() ? 1 : weights.at(node); }

  /// Gets a cell, one of its nodes, that node's share of the area or volume that a quadrature point
  /// stands for, and the point.
  using ShareVisitor = std::function<void(const Cell &, unsigned int, double, const Point3 &)>;

  /// Visits the owned nodes at each quadrature point of the undeformed #faces.
  void for_each_face_share(const Space &space, const ShareVisitor &visit) const;

  std::vector<unsigned int> faces; ///< Into Space::faces, of owned and ghost cells.
  std::vector<unsigned int> cells; ///< Owned and ghost ones.
  unsigned int point = no_index;   ///< Its node, on the rank that owns that.

  /// Those of a place with numbered nodes: on all ranks, and the weight of each owned one.
  std::map<unsigned int, NumberedNode> numbered;
  std::map<unsigned int, double> weights;

  /// The owned nodes of all those, in rising order.
  std::vector<unsigned int> nodes;

  /// On one rank, one of the nodes; no_index on all others.
  unsigned int first_node = no_index;
};

} // namespace tertium
