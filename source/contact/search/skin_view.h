#pragma once

#include "contact/search/box_tree.h"
#include "contact/skin/flat_facet.h"

#include <optional>

namespace tertium {

/// Two faces look at each other while their normals are within 72° of being opposed.
constexpr double facing_cosine = 0.3;

/// No line misses it for being flat.
Box box_of(const FlatFacet &facet);

/// The skin in one deformed shape. It tells what lies opposite a point.
class SkinView {
public:
  /// Both must outlive this.
  SkinView(const Skin &skin, const Positions &positions);

  struct Sight {
    unsigned int facet, face;
    FacePoint point; ///< On the face.
    double distance; ///< Negative where the solids overlap.
  };

  /// A point of the skin. The faces that it is @p on are not seen from it.
  struct Outlook {
    Vector3 position;
    std::vector<unsigned int> on;
    FacePoint point; ///< On the first of them.
  };

  /// The surface that the point has gone through against @p direction, or else the first one along
  /// it. None if that does not face it.
  std::optional<Sight> look(const Outlook &from, const Vector3 &direction) const;

  /// The same from a point inside a facet, along its normal.
  std::optional<Sight> look(unsigned int facet, const FacePoint &along) const;

  FacePoint facet_centre() const;

  /// The lines along a facet's normal through its inside.
  Slabs beam_of(unsigned int facet) const;

  /// Those that may meet some @p slabs, in rising order.
  std::vector<unsigned int> facets_in(const Slabs &slabs) const;

  /// The facets that may be seen from some point of one, each with a distance that it is not below.
  std::vector<std::pair<unsigned int, double>> facets_facing(unsigned int facet) const;

  const Skin &skin;
  const Positions &positions;
  const std::vector<FlatFacet> facets;

private:
  /// Those that may lie in the beam of a @p facet. They are searched for once.
  const std::vector<unsigned int> &facets_along(unsigned int facet) const;

  /// look(), among the @p candidates that the line may meet.
  std::optional<Sight> look_among(const std::vector<unsigned int> &candidates, const Outlook &from,
                                  const Vector3 &direction) const;

  bool is_overlap(const Outlook &from, const Sight &behind) const;
  bool is_own_back(const Outlook &from, const Sight &behind) const;

  const BoxTree tree;
  mutable std::vector<std::optional<std::vector<unsigned int>>> beams; // by facet
};

} // namespace tertium
