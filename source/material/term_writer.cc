#include "material/term_writer.h"

namespace tertium {
namespace {

void write_response(const SolidResponse &response, double tangent_weight, PointTerms &terms) {
  if (terms.dimension == 2)
    TermWriter<2>(terms).add_response(response, 1, tangent_weight);
  else
    TermWriter<3>(terms).add_response(response, 1, tangent_weight);
}

} // namespace

void add_stress_terms(const Matrix3 &stress, const dealii::Tensor<4, 3> &tangent,
                      PointTerms &terms) {
  SolidResponse response;
  response.stress = stress;
  response.tangent = tangent;
  write_response(response, 1, terms);
}

void add_tension(double tension, double steered, PointTerms &terms) {
  const Matrix3 F = identity_matrix() + terms.displacement_gradient();
  SolidResponse response;
  response.stress = tension * cofactor_of(F);
  for (unsigned int i = 0; i < 3 && terms.tangent != nullptr; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      const unsigned int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
      Matrix3 &by_F = response.tangent[i][j];
      by_F[i1][j1] = F[i2][j2];
      by_F[i2][j2] = F[i1][j1];
      by_F[i1][j2] = -F[i2][j1];
      by_F[i2][j1] = -F[i1][j2];
    }
  write_response(response, steered, terms);
}

} // namespace tertium
