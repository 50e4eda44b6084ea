#include "terms/bulk/dilatation.h"

#include "base/packs.h"
#include "material/term_writer.h"

#include <numeric>

namespace tertium {
namespace {

TERTIUM_VECTORIZED void add_multiple(std::size_t size, double factor, const double *from,
                                     double *to) {
  for (std::size_t k = 0; k < size; k += lanes)
    pack_at(to + k) += factor * pack_at(from + k);
}

} // namespace

void Dilatation::replace_by_projection(std::vector<double> &values) const {
  // Differences keep the digits of a small change of volume, which the bulk modulus magnifies.
  const double first = values[0];
  ByMode amounts{};
  for (unsigned int q = 0; q < values.size(); ++q)
    for (unsigned int m = 0; m < n_modes; ++m)
      amounts[m] += modes[q][m] * geometry[q].volume * (values[q] - first);
  for (unsigned int q = 0; q < values.size(); ++q)
    values[q] = first + std::inner_product(amounts.begin(), amounts.begin() + n_modes,
                                           modes[q].begin(), 0.0);
}

void Dilatation::project(const Cell &cell, const ShapeTable &table,
                         const PointGeometry *new_geometry) {
  geometry = new_geometry;
  n_modes = cell.n_nodes() > cell.element->n_vertices ? 1 + cell.element->dimension : 1;
  points.assign(table.size(), {});
  modes.clear();
  jacobians.clear();
  for (unsigned int q = 0; q < table.size(); ++q) {
    modes.push_back({1, table.points[q][0], table.points[q][1], table.points[q][2]});
    jacobians.push_back(determinant(identity_matrix() + kernel.displacement_gradient(q)));
  }

  const auto product = [&](unsigned int m, unsigned int n) {
    double sum = 0;
    for (unsigned int q = 0; q < modes.size(); ++q)
      sum += geometry[q].volume * modes[q][m] * modes[q][n];
    return sum;
  };
  for (unsigned int m = 0; m < n_modes; ++m) {
    for (unsigned int n = 0; n < m; ++n) {
      const double share = product(m, n);
      for (ByMode &values : modes)
        values[m] -= share * values[n];
    }
    const double norm = std::sqrt(product(m, m));
    for (ByMode &values : modes)
      values[m] /= norm;
  }
  replace_by_projection(jacobians);
  for (unsigned int q = 0; q < points.size(); ++q)
    points[q].jacobian = jacobians[q];
}

const std::vector<double> &Dilatation::project_tensions() {
  tensions.clear();
  steered.clear();
  for (const DilatationTerms &point : points) {
    tensions.push_back(point.tension);
    steered.push_back(point.steered_tension());
  }
  replace_by_projection(tensions);
  replace_by_projection(steered);
  return tensions;
}

void Dilatation::add_tensions(bool with_tangent) {
  project_tensions();
  for (unsigned int q = 0; q < points.size(); ++q) {
    PointTerms terms = kernel.open_terms(q, true, with_tangent);
    add_tension(tensions[q], steered[q], terms);
  }
}

void Dilatation::add_coupling() {
  // For each mode: the derivatives of its share of J, those of the residual by that share, and
  // those of its share of the mean stress.
  enum Moment : unsigned int { of_jacobian, of_residual, of_tension, n_moments };
  const std::size_t size = kernel.nodal_size();
  nodal.resize(size);
  moments.assign(size * n_moments * n_modes, 0.0);
  const auto moment = [&](Moment kind, unsigned int m) {
    return &moments[(m * n_moments + kind) * size];
  };

  std::array<ByMode, most_modes> stiffness{};
  for (unsigned int q = 0; q < points.size(); ++q) {
    const DilatationTerms &point = points[q];
    const auto add = [&](Moment kind, const Matrix3 &by_deformation, double by_temperature) {
      kernel.differentiate(q, by_deformation, by_temperature, nodal.data());
      for (unsigned int m = 0; m < n_modes; ++m)
        add_multiple(size, geometry[q].volume * modes[q][m], nodal.data(), moment(kind, m));
    };
    add(of_jacobian, cofactor_of(identity_matrix() + kernel.displacement_gradient(q)), 0);
    add(of_residual, point.stress_by_jacobian, -point.heat_by_jacobian);
    add(of_tension, point.tension_by_deformation, point.tension_by_temperature);
    for (unsigned int m = 0; m < n_modes; ++m)
      for (unsigned int n = 0; n < n_modes; ++n)
        stiffness[m][n] +=
            geometry[q].volume * modes[q][m] * modes[q][n] * point.tension_by_jacobian;
  }
  for (unsigned int m = 0; m < n_modes; ++m) {
    for (unsigned int n = 0; n < n_modes; ++n)
      add_multiple(size, stiffness[m][n], moment(of_jacobian, n), moment(of_tension, m));
    kernel.add_to_tangent(moment(of_residual, m), moment(of_jacobian, m));
    kernel.add_to_tangent(moment(of_jacobian, m), moment(of_tension, m));
  }
}

} // namespace tertium
