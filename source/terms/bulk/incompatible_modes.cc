#include "terms/bulk/incompatible_modes.h"

namespace tertium {
namespace {

/// By Gauss and Jordan. A singular @p matrix gives entries that are not finite.
void invert_small(dealii::FullMatrix<double> &matrix) {
  for (unsigned int k = 0; k < matrix.m(); ++k) {
    const double inverse = 1 / std::exchange(matrix(k, k), 1);
    for (unsigned int column = 0; column < matrix.n(); ++column)
      matrix(k, column) *= inverse;
    for (unsigned int row = 0; row < matrix.m(); ++row)
      if (row != k)
        matrix.add_row(row, -std::exchange(matrix(row, k), 0), k);
  }
}

} // namespace

void IncompatibleModes::reinit(const Cell &cell, const ShapeTable &table,
                               const PointGeometry *new_geometry) {
  geometry = new_geometry;
  dimension = cell.element->dimension;
  applied = 0;
  Matrix3 jacobian;
  double volume = 0;
  for (unsigned int q = 0; q < table.size(); ++q) {
    jacobian += invert(geometry[q].inverse_jacobian) / table.size();
    volume += geometry[q].volume / table.size();
  }

  // With the map of the centre, an even stress does no work on them in a cell of any shape.
  gradients.assign(table.size(), invert(jacobian));
  for (unsigned int q = 0; q < table.size(); ++q)
    for (unsigned int k = 0; k < 3; ++k)
      gradients[q][k] *=
          k < dimension ? (1 - 2 * table.points[q][k]) * volume / geometry[q].volume : 0;
}

void IncompatibleModes::apply(const Amplitudes &amplitudes) {
  for (unsigned int q = 0; q < gradients.size(); ++q)
    kernel.add_to_gradient(q, (amplitudes - applied) * gradients[q]);
  applied = amplitudes;
}

void IncompatibleModes::integrate() {
  const unsigned int n_modes = dimension * dimension;
  forces = 0;
  stiffness.reinit(n_modes, n_modes);
  for (unsigned int q = 0; q < gradients.size(); ++q) {
    const PointTerms terms = kernel.open_terms(q, true, true);
    const Matrix3 weighted = geometry[q].volume * gradients[q];
    for (unsigned int m = 0; m < n_modes; ++m) {
      const unsigned int i = m / dimension, k = m % dimension;
      Matrix3 by_gradient;
      for (unsigned int j = 0; j < dimension; ++j) {
        forces[i][k] += weighted[k][j] * terms.flux[terms.gradient(i, j)];
        const double *row = terms.tangent + std::size_t{terms.gradient(i, j)} * terms.size();
        for (unsigned int c = 0; c < dimension; ++c)
          for (unsigned int l = 0; l < dimension; ++l)
            by_gradient[c][l] += weighted[k][j] * row[terms.gradient(c, l)];
      }
      for (unsigned int c = 0; c < dimension; ++c)
        for (unsigned int l = 0; l < dimension; ++l)
          stiffness(m, c * dimension + l) += by_gradient[c] * gradients[q][l];
    }
  }
}

bool IncompatibleModes::relax(Amplitudes &amplitudes, const Evaluate &evaluate) {
  constexpr unsigned int most_evaluations = 40;
  constexpr double last_strain = 1e-10; // Newton's method then leaves only roundoff.
  const auto is_admissible = [&](const Amplitudes &tried) {
    apply(tried);
    for (unsigned int q = 0; q < gradients.size(); ++q)
      if (PointTerms terms = kernel.terms(q, true, true); !evaluate(q, terms))
        return false;
    integrate();
    return true;
  };

  Amplitudes step;
  double descent = 0; // of the energy along the step, at its start
  for (unsigned int evaluation = 0; evaluation < most_evaluations; ++evaluation) {
    // Where points begin or cease to yield, a whole step may overshoot.
    if (!is_admissible(amplitudes + step) || scalar_product(forces, step) > std::abs(descent) / 2) {
      step /= 2;
      descent /= 2;
      continue;
    }
    amplitudes += std::exchange(step, {});
    invert_small(stiffness);
    for (unsigned int m = 0; m < stiffness.m(); ++m)
      for (unsigned int n = 0; n < stiffness.m(); ++n)
        step[m / dimension][m % dimension] -=
            stiffness(m, n) * forces[n / dimension][n % dimension];
    descent = scalar_product(forces, step);
    if (!std::isfinite(descent))
      return false;
    if ((step * gradients[0]).norm() < last_strain) {
      apply(amplitudes += step);
      return true;
    }
  }
  return false;
}

void IncompatibleModes::condense() {
  integrate();
  invert_small(stiffness);

  // For each mode: the derivatives of the residual by it, and those of its force by the nodes.
  const std::size_t size = kernel.nodal_size();
  const unsigned int n_modes = stiffness.m();
  rows.assign(n_modes * size, 0.0);
  columns.assign(n_modes * size, 0.0);
  for (unsigned int q = 0; q < gradients.size(); ++q) {
    const PointTerms terms = kernel.open_terms(q, true, true);
    const std::size_t count = terms.size();
    for (unsigned int m = 0; m < n_modes; ++m) {
      by_variables.assign(2 * count, 0.0);
      for (unsigned int j = 0; j < dimension; ++j) {
        const double weight = geometry[q].volume * gradients[q][m % dimension][j];
        const std::size_t slot = terms.gradient(m / dimension, j);
        for (std::size_t other = 0; other < count; ++other) {
          by_variables[other] += weight * terms.tangent[other * count + slot];
          by_variables[count + other] += weight * terms.tangent[slot * count + other];
        }
      }
      kernel.add_derivatives(q, by_variables.data(), &rows[m * size]);
      kernel.add_derivatives(q, &by_variables[count], &columns[m * size]);
    }
  }
  for (unsigned int m = 0; m < n_modes; ++m) {
    combined.assign(size, 0.0);
    for (unsigned int n = 0; n < n_modes; ++n)
      for (std::size_t k = 0; k < size; ++k)
        combined[k] -= stiffness(m, n) * columns[n * size + k];
    kernel.add_to_tangent(&rows[m * size], combined.data());
  }
}

} // namespace tertium
