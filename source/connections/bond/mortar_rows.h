#pragma once

#include "connections/bond/bond_surfaces.h"

namespace tertium {

/// The jump of a field across a bond, in the dual mortar mean around a node of the secondary side.
/// On each face, that is the jump to the other side's projection on the face's shape functions.
struct MortarRow {
  unsigned int node;           ///< It can follow the others.
  unsigned int face, opposite; ///< The pair that has most of it.
  double area = 0;
  std::map<unsigned int, double> weights; ///< By node. Those of each side add up to 1 and −1.
};

/// The side with more nodes that are not @p is_taken is the secondary one.
std::vector<MortarRow> mortar_rows(const Skin &skin, const std::vector<MortarPair> &pairs,
                                   const std::vector<bool> &is_taken);

/// Hands the rows of the nodes that cannot follow to their neighbours, as Wohlmuth does at cross
/// points. The bond then still passes an even stress, and holds no node twice.
std::vector<MortarRow> with_free_nodes(const Skin &skin, std::vector<MortarRow> rows,
                                       std::vector<bool> is_taken);

/// Makes a row vanish in every rigid motion. Where the sides lie apart, as curved faces do, it
/// reaches across from the cell of the primary side.
void bridge_gap(const BondSurfaces &surfaces, MortarRow &row);

} // namespace tertium
