#include "terms/bulk/strain_bound.h"

namespace tertium {

StrainBound::StrainBound(const Space &space, const QuadraturePoints &points)
    : space(space), steepnesses(space.cells.size()) {
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (space.model.domains[cell.domain].is_medium() || space.model.is_axisymmetric())
      continue;
    const ShapeTable &rule = points.rule(cell);
    for (unsigned int q = 0; q < rule.size(); ++q) {
      double square = 0;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
        Vector3 reference;
        for (unsigned int j = 0; j < space.dimension; ++j)
          reference[j] = rule.at(q, 1 + j)[a];
        square += (reference * points.geometry(index)[q].inverse_jacobian).norm_square();
      }
      steepnesses[index] = std::max(steepnesses[index], std::sqrt(square));
    }
  }
}

double StrainBound::greatest_gradient(unsigned int index, const double *motion) const {
  // A translation has no gradient, so the nodes' spread about their mean is what counts.
  const Cell &cell = space.cells[index];
  const double *first = motion + space.dof(space.node(cell, 0), 0);
  Vector3 sum;
  double squares = 0;
  for (unsigned int a = 1; a < cell.n_nodes(); ++a) {
    const double *own = motion + space.dof(space.node(cell, a), 0);
    for (unsigned int i = 0; i < space.dimension; ++i) {
      sum[i] += own[i] - first[i];
      squares += (own[i] - first[i]) * (own[i] - first[i]);
    }
  }
  return steepnesses[index] * std::sqrt(squares - sum.norm_square() / cell.n_nodes());
}

bool StrainBound::keeps_volume(unsigned int cell, const double *state, const double *step,
                               double share) const {
  if (steepnesses[cell] == 0)
    return false;
  const double least_stretch = 1 - greatest_gradient(cell, state);
  if (!(least_stretch > 0))
    return false;
  const double kept = 1 - greatest_gradient(cell, step) / least_stretch;
  return kept * kept * kept > share;
}

} // namespace tertium
