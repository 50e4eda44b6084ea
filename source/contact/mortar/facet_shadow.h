#pragma once

#include "contact/skin/flat_facet.h"

namespace tertium {

/// The part of a facet from which its normal leads to another. Points are weights of the first
/// facet's second and third corner.
class FacetShadow {
public:
  FacetShadow(unsigned int dimension, const FlatFacet &facet, const FlatFacet &opposite);

  /// It also is if the two do not face each other.
  bool is_empty() const;

  FacePoint centre() const;

  /// Points and weights that integrate the product of two linear shape functions or, if not
  /// @p is_affine, of two quadratic ones.
  std::vector<std::pair<FacePoint, double>> quadrature(bool is_affine) const;

private:
  /// Keeps the part where `constant + slope · point` is not negative.
  void clip(double constant, const FacePoint &slope);

  /// The length of the interval, or twice the area of a triangle of the fan from the first corner.
  double piece_size(unsigned int piece) const;
  unsigned int n_pieces() const;

  unsigned int dimension;
  boost::container::static_vector<FacePoint, 12> corners;
};

} // namespace tertium
