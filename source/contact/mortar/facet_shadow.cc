#include "contact/mortar/facet_shadow.h"

#include "contact/search/skin_view.h"

#include <deal.II/base/quadrature_lib.h>

namespace tertium {
namespace {

using ShadowRule = std::vector<std::pair<FacePoint, double>>;

template <int dim>
ShadowRule shadow_rule(const dealii::Quadrature<dim> &quadrature) {
  ShadowRule rule;
  for (unsigned int q = 0; q < quadrature.size(); ++q)
    rule.push_back({{quadrature.point(q)[0], dim == 2 ? quadrature.point(q)[dim - 1] : 0},
                    quadrature.weight(q)});
  return rule;
}

} // namespace

FacetShadow::FacetShadow(unsigned int dimension, const FlatFacet &facet, const FlatFacet &opposite)
    : dimension(dimension) {
  if (!(facet.normal * opposite.normal < -facing_cosine))
    return;
  for (const FacePoint &corner : {FacePoint{0, 0}, FacePoint{1, 0}, FacePoint{0, 1}})
    corners.push_back(facet.along(opposite.at(corner)));
  if (dimension == 2) {
    const double from = std::clamp(corners[1][0], 0.0, 1.0);
    const double to = std::clamp(corners[0][0], 0.0, 1.0);
    corners = {{from, 0}, {to, 0}};
    return;
  }
  clip(0, {1, 0});
  clip(0, {0, 1});
  clip(1, {-1, -1});
}

void FacetShadow::clip(double constant, const FacePoint &slope) {
  const auto height = [&](const FacePoint &point) {
    return constant + slope[0] * point[0] + slope[1] * point[1];
  };
  decltype(corners) kept;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const FacePoint &from = corners[k];
    const FacePoint &to = corners[(k + 1) % corners.size()];
    if (height(from) >= 0)
      kept.push_back(from);
    if (height(from) * height(to) < 0) {
      const double share = height(from) / (height(from) - height(to));
      kept.push_back({from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])});
    }
  }
  corners = kept;
}

unsigned int FacetShadow::n_pieces() const {
  return corners.size() < dimension ? 0 : corners.size() + 1 - dimension;
}

double FacetShadow::piece_size(unsigned int piece) const {
  const auto side = [&](unsigned int k, unsigned int d) {
    return corners[piece + k][d] - corners[0][d];
  };
  return std::abs(dimension == 2 ? side(1, 0) : side(1, 0) * side(2, 1) - side(1, 1) * side(2, 0));
}

bool FacetShadow::is_empty() const {
  constexpr double sliver = 1e-7; // What roundoff leaves between like meshes.
  double size = 0;
  for (unsigned int piece = 0; piece < n_pieces(); ++piece)
    size += piece_size(piece);
  return !(size > sliver);
}

FacePoint FacetShadow::centre() const {
  FacePoint mean{};
  for (const FacePoint &corner : corners)
    for (unsigned int d = 0; d < 2; ++d)
      mean[d] += corner[d] / static_cast<double>(corners.size());
  return mean;
}

ShadowRule FacetShadow::quadrature(bool is_affine) const {
  static const std::array<ShadowRule, 3> rules{shadow_rule(dealii::QGauss<1>(3)),
                                               shadow_rule(dealii::QGaussSimplex<2>(2)),
                                               shadow_rule(dealii::QWitherdenVincentSimplex<2>(3))};
  ShadowRule points;
  for (unsigned int piece = 0; piece < n_pieces(); ++piece) {
    const Facet triangle{0, {corners[0], corners[piece + 1], corners[piece + dimension - 1]}};
    for (const auto &[point, weight] : rules[dimension == 2 ? 0 : is_affine ? 1 : 2])
      points.emplace_back(triangle.point(point), weight * piece_size(piece));
  }
  return points;
}

} // namespace tertium
