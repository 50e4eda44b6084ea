#pragma once

#include "deck/deck.h"
#include "model/node_list.h"

#include <deal.II/numerics/rtree.h>

namespace tertium {

/// Faces of a deck on which other nodes are to find their place.
class MasterSide {
public:
  MasterSide(const DeckMesh &mesh, const ElementFaces &faces);

  struct Foot {
    WeightedNodes weights; ///< They interpolate there.
    ElementFace face;
    double distance;
    double excess = 0; ///< As in ElementMap.
  };

  /// The nearest one to a @p point, if that lies over a face and within @p reach.
  std::optional<Foot> foot_of(const Vector3 &point, double reach) const;

private:
  std::optional<Foot> foot_on(const ElementFace &face, const Vector3 &point) const;

  const DeckMesh &mesh;
  dealii::RTree<std::pair<dealii::BoundingBox<3>, ElementFace>> tree;
};

/// CalculiX's default for a tie, over the size of a face.
constexpr double usual_position_tolerance = 0.025;

/// The typical length of an edge of these @p faces.
double mean_size(const DeckMesh &mesh, const ElementFaces &faces);

} // namespace tertium
