#include "material/solid/strain_measure.h"

#include <deal.II/base/symmetric_tensor.h>

#include <algorithm>

namespace tertium {
namespace {

/// The first and the second divided difference of ½ ln(1 + 2e).
double log_difference(double a, double b) {
  const double ratio = 2 * (a - b) / (1 + 2 * b);
  return (ratio == 0 ? 1 : std::log1p(ratio) / ratio) / (1 + 2 * b);
}

double log_difference(std::array<double, 3> values) {
  constexpr double close = 1e-5;
  std::sort(values.begin(), values.end());
  const auto [low, middle, high] = values;
  const double square = 1 + 2 * (low + middle + high) / 3;
  return high - low < close * square
             ? -1 / (square * square)
             : (log_difference(high, middle) - log_difference(middle, low)) / (high - low);
}

Matrix3 symmetric_part(const Matrix3 &matrix) {
  return (matrix + transpose(matrix)) / 2;
}

} // namespace

Strain::Strain(const Matrix3 &F, Measure measure) : F(F), measure(measure) {
  const Matrix3 H = F - identity_matrix();
  tensor = symmetric_part(H);
  if (measure != small)
    tensor += transpose(H) * H / 2;
  if (measure != logarithmic)
    return;
  const auto pairs = eigenvectors(symmetrize(tensor));
  Matrix3 diagonal;
  for (unsigned int a = 0; a < 3; ++a) {
    std::tie(principal[a], axes[a]) = pairs[a];
    diagonal[a][a] = std::log1p(2 * principal[a]) / 2;
    for (unsigned int b = 0; b <= a; ++b)
      slopes[a][b] = slopes[b][a] = log_difference(principal[a], principal[b]);
  }
  tensor = from_axes(diagonal);
}

double Strain::of_elongation(double elongation, Measure measure) {
  return measure == small   ? elongation
         : measure == green ? elongation * (1 + elongation / 2)
                            : std::log1p(elongation);
}

Matrix3 Strain::times_slope(const Matrix3 &matrix) const {
  return measure == logarithmic ? from_axes(schur_product(slopes, in_axes(matrix))) : matrix;
}

Matrix3 Strain::by_deformation(const Matrix3 &by_strain) const {
  return measure == small ? by_strain : F * times_slope(by_strain);
}

void Strain::respond(const Matrix3 &stress, const std::function<Matrix3(const Matrix3 &)> &change,
                     SolidResponse &response) const {
  // The change of the second Piola-Kirchhoff stress with Green's strain, at a fixed stress.
  dealii::Tensor<3, 3> curvatures;
  for (unsigned int k = 0; k < 27 && measure == logarithmic; ++k)
    curvatures[k / 9][k / 3 % 3][k % 3] =
        log_difference({principal[k / 9], principal[k / 3 % 3], principal[k % 3]});
  const Matrix3 own_stress = in_axes(stress);
  const auto bending = [&](const Matrix3 &of_green) {
    const Matrix3 own = in_axes(of_green);
    Matrix3 half;
    for (unsigned int k = 0; k < 27; ++k) {
      const unsigned int a = k / 9, b = k / 3 % 3, c = k % 3;
      half[a][b] += curvatures[a][b][c] * own_stress[a][c] * own[c][b];
    }
    return from_axes(half + transpose(half));
  };

  const Matrix3 S = times_slope(stress);
  response.stress = measure == small ? S : F * S;
  for (unsigned int k = 0; k < 3; ++k)
    for (unsigned int l = 0; l < 3; ++l) {
      const Vector3 unit = identity_matrix()[l];
      const Matrix3 of_green =
          symmetric_part(outer_product(measure == small ? identity_matrix()[k] : F[k], unit));
      Matrix3 column = times_slope(change(times_slope(of_green)));
      if (measure == logarithmic)
        column += bending(of_green);
      if (measure != small) {
        column = F * column;
        column[k] += S[l];
      }
      for (unsigned int a = 0; a < 9; ++a)
        response.tangent[a / 3][a % 3][k][l] = column[a / 3][a % 3];
    }
}

} // namespace tertium
