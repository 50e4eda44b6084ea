#include "contact/skin/quadric.h"

#include <deal.II/lac/householder.h>
#include <deal.II/lac/vector.h>

namespace tertium {
namespace {

/// Points lie on a quadric if they miss it by less than this share of their heights.
constexpr double greatest_miss = 1e-3;

/// Where the points leave a choice, this weight picks the quadric with the least curvature.
constexpr double curvature_weight = 1e-6;

} // namespace

std::optional<Quadric> Quadric::through(const Vector3 &origin, const Vector3 &normal,
                                        const Positions &points) {
  const std::size_t n_points = points.size();
  if (n_points <= n_terms)
    return std::nullopt;
  double reach = 0;
  for (const Vector3 &point : points)
    reach = std::max(reach, (point - origin).norm());
  Vector3 tangent = cross_product_3d(normal, identity_matrix()[std::abs(normal[2]) < 0.9 ? 2 : 0]);
  tangent /= tangent.norm();
  Quadric quadric;
  quadric.origin = origin;
  quadric.to_local[0] = tangent / reach;
  quadric.to_local[1] = cross_product_3d(normal, tangent) / reach;
  quadric.to_local[2] = normal / reach;

  constexpr unsigned int n_slopes = 2;
  dealii::FullMatrix<double> terms(n_points + n_terms - n_slopes, n_terms);
  dealii::Vector<double> heights(terms.m());
  for (std::size_t k = 0; k < n_points; ++k) {
    const Vector3 local = quadric.to_local * (points[k] - origin);
    const double x = local[0];
    const double y = local[1];
    const double z = heights[k] = local[2];
    const std::array<double, n_terms> row{x, y, x * x, x * y, y * y, x * z, y * z, z * z};
    std::copy(row.begin(), row.end(), &terms(k, 0));
  }
  for (unsigned int term = n_slopes; term < n_terms; ++term)
    terms(n_points + term - n_slopes, term) = curvature_weight;
  dealii::Vector<double> solution(n_terms);
  const double miss = dealii::Householder<double>(terms).least_squares(solution, heights);
  if (!(miss < greatest_miss * heights.l2_norm()) || !std::isfinite(solution.l2_norm()))
    return std::nullopt;
  std::copy(solution.begin(), solution.end(), quadric.factors.begin());
  return quadric;
}

Vector3 Quadric::normal_at(const Vector3 &point) const {
  const auto [a, b, c, d, e, f, g, h] = factors;
  const Vector3 local = to_local * (point - origin);
  const double x = local[0];
  const double y = local[1];
  const double z = local[2];
  const Vector3 normal = Vector3({-a - 2 * c * x - d * y - f * z, -b - d * x - 2 * e * y - g * z,
                                  1 - f * x - g * y - 2 * h * z}) *
                         to_local;
  return normal / normal.norm();
}

} // namespace tertium
