#include "dynamics/viscosity.h"

#include "material/term_writer.h"
#include "solver/stepping/backward_difference.h"

namespace tertium {
namespace {

/// In shear moduli. A greater viscosity against changes of volume would lock the cells.
constexpr double greatest_locking_free_lame = 10;

/// Lamé's constants times β.
struct ViscousModuli {
  explicit ViscousModuli(const Domain &solid) {
    const Material &material = solid.material;
    const double mu = material.moduli.shear;
    double lambda = material.moduli.bulk - 2 * mu / 3;
    if (material.is_plane_stress)
      lambda *= 2 * mu / (lambda + 2 * mu);
    else if (material.is_locking_free)
      lambda = std::min(lambda, greatest_locking_free_lame * mu);
    lame = solid.stiffness_damping * lambda;
    shear = solid.stiffness_damping * mu;
  }

  Matrix3 stress_of(const Matrix3 &rate) const {
    return lame * trace(rate) * identity_matrix() + 2 * shear * rate;
  }

  /// The derivative of F S by F, if the rate changes by a @p factor times the strain.
  dealii::Tensor<4, 3> tangent(const Matrix3 &F, const Matrix3 &S, double factor) const {
    const Matrix3 b = F * transpose(F);
    dealii::Tensor<4, 3> result;
    for (unsigned int row = 0; row < 9; ++row)
      for (unsigned int column = 0; column < 9; ++column) {
        const unsigned int i = row / 3, j = row % 3, k = column / 3, l = column % 3;
        result[i][j][k][l] = (i == k ? S[j][l] : 0) +
                             factor * (lame * F[i][j] * F[k][l] +
                                       shear * ((j == l ? b[i][k] : 0) + F[i][l] * F[k][j]));
      }
    return result;
  }

  double lame, shear;
};

} // namespace

Viscosity::Viscosity(const Space &space, const QuadraturePoints &points, const Rates &last)
    : space(space), points(points), last(last),
      kernel(space), sums{Vector(space.partition), Vector(space.partition)} {}

const std::vector<Matrix3> &Viscosity::strains_in(unsigned int cell, const Vector &state) {
  const ShapeTable &rule = points.rule(space.cells[cell]);
  kernel.reinit(space.cells[cell], rule, points.geometry(cell), false);
  kernel.interpolate(state.begin());
  strains.clear();
  for (unsigned int q = 0; q < rule.size(); ++q) {
    const Matrix3 H = kernel.displacement_gradient(q);
    strains.push_back((H + transpose(H) + transpose(H) * H) / 2);
  }
  return strains;
}

void Viscosity::begin(const Instant &instant) {
  origins.clear();
  if (instant.motion.tau == 0)
    return;
  const BackwardDifference formula(instant.step, instant.motion.ratio);
  rate_factor = formula.factor;
  Vector earlier = *instant.start;
  earlier -= last.move;
  const WithGhosts start(*instant.start), before(earlier);
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell) {
    if (space.model.domains[space.cells[cell].domain].stiffness_damping == 0)
      continue;
    std::vector<Matrix3> &own = origins[cell] = strains_in(cell, start.vector);
    strains_in(cell, earlier);
    for (std::size_t q = 0; q < own.size(); ++q)
      own[q] += formula.memory * (own[q] - strains[q]);
  }
}

bool Viscosity::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  sums.value = 0;
  sums.magnitude = 0;
  for (const auto &[cell, own] : origins) {
    const Domain &solid = space.model.domains[space.cells[cell].domain];
    const ViscousModuli moduli(solid);
    strains_in(cell, iterate.state);
    for (unsigned int q = 0; q < own.size(); ++q) {
      PointTerms terms = kernel.terms(q, true, true);
      const Matrix3 F = identity_matrix() + terms.displacement_gradient();
      const Matrix3 S = moduli.stress_of(rate_factor * (strains[q] - own[q]));
      add_stress_terms(F * S, moduli.tangent(F, S, rate_factor), terms);
    }
    kernel.integrate_residual();
    kernel.add_residual(sums);
    kernel.integrate_tangent(solid.material);
    tangent.add_cell(cell, kernel);
  }
  residual.value += sums.value;
  residual.magnitude += sums.magnitude;
  return true;
}

double Viscosity::energy(const Step & /*step*/, const Vector &end) {
  double total = 0;
  for (const auto &[cell, own] : origins) {
    if (!space.cells[cell].owned)
      continue;
    const ViscousModuli moduli(space.model.domains[space.cells[cell].domain]);
    strains_in(cell, end);
    for (unsigned int q = 0; q < own.size(); ++q) {
      const Matrix3 change = strains[q] - own[q];
      total += points.geometry(cell)[q].volume * rate_factor / 2 *
               scalar_product(moduli.stress_of(change), change);
    }
  }
  return total;
}

} // namespace tertium
