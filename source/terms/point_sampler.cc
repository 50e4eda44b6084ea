#include "terms/point_sampler.h"

#include "base/parallel/collective.h"
#include "discretization/point_locator.h"

#include <algorithm>

namespace tertium {

double PointValues::von_mises_stress() const {
  return std::sqrt(1.5) * (cauchy_stress - trace(cauchy_stress) / 3 * identity_matrix()).norm();
}

std::optional<LocatedPoint> locate_point(const DiscreteSystem &system, const Point3 &point) {
  // A point given to a few digits, or on a faceted curve, may lie just outside.
  constexpr double allowed_excess = 0.02;
  const Space &space = system.space;
  const PointLocator::Found found = system.locator().find(point);
  const double least = dealii::Utilities::MPI::min(found.excess, space.communicator);
  if (least >= allowed_excess)
    return std::nullopt;
  const double order = found.excess == least
                           ? static_cast<double>(space.cells[found.cell].global_index)
                           : std::numeric_limits<float>::max();
  return LocatedPoint{dealii::Utilities::MPI::min_max_avg(order, space.communicator).min_index,
                      found.cell, found.reference};
}

std::vector<HistoryVariable> history_at(const DiscreteSystem &system, const LocatedPoint &point) {
  const MPI_Comm communicator = system.space.communicator;
  const bool is_here = dealii::Utilities::MPI::this_mpi_process(communicator) == point.rank;
  std::vector<HistoryVariable> found;
  for (const HistoryTable &table : system.history.tables) {
    if (table.width() == 0)
      continue;
    std::vector<double> entries;
    if (const auto first =
            is_here ? system.history.nearest(table, point.cell, point.reference) : std::nullopt)
      entries.assign(&table.committed[*first], &table.committed[*first] + table.width());
    entries = gather_items(communicator, entries, true);
    auto next = entries.begin();
    for (std::size_t k = 0; k < table.variables.size() && !entries.empty(); ++k) {
      const auto first = std::exchange(next, next + table.variables[k].initial.size());
      found.push_back({table.variables[k].name, {first, next}, table.variables[k].is_written});
    }
  }
  return found;
}

void derive_values(const Material &material, const PointConditions &conditions,
                   const PointTerms &terms, DilatationTerms *dilatation, PointValues &values) {
  const Deformation deformation =
      material.deformation_at(terms, values.temperature, conditions.history);
  if (!(deformation.J > 0))
    return;
  SolidResponse response;
  if (conditions.mechanical)
    material.respond(deformation, values.temperature, conditions, dilatation, response);
  values.deformation_gradient = deformation.F;
  values.cauchy_stress =
      material.is_small_strain()
          ? response.stress
          : conditions.law_scale / deformation.J * response.stress * transpose(deformation.F);
  if (!conditions.thermal || !material.conducts)
    return;
  Vector3 gradient;
  for (unsigned int i = 0; i < terms.dimension; ++i)
    gradient[i] = terms.variables[terms.gradient(terms.dimension, i)];
  values.heat_flux =
      -material.conductivity(deformation, values.temperature, response, conditions).value *
      (material.ignores_deformation_in_conduction() ? gradient
                                                    : deformation.inverse_transpose * gradient);
}

PointSampler::PointSampler(DiscreteSystem &system, const double *state)
    : system(system), space(system.space), state(state), kernel(space) {}

void PointSampler::sample(unsigned int index, const ShapeTable &table, bool with_derivatives,
                          std::vector<PointValues> &values) {
  const Cell &cell = space.cells[index];
  const Domain &domain = space.model.domains[cell.domain];
  const CellPositions positions(space, cell);
  geometry.clear();
  if (const PointGeometry *known = system.points.geometry(index);
      &table == &system.points.rule(cell))
    geometry.assign(known, known + table.size());
  else
    for (unsigned int q = 0; q < table.size(); ++q)
      geometry.push_back(positions.geometry(table, q));
  kernel.reinit(cell, table, geometry.data(), false);
  kernel.interpolate(state);
  const Material &material = domain.material;
  const bool is_projected = with_derivatives && material.is_locking_free;
  if (is_projected)
    dilatation.project(cell, table, geometry.data());
  if (with_derivatives && has_incompatible_modes(space, cell)) {
    modes.reinit(cell, table, geometry.data());
    modes.apply(system.solids.amplitudes_in(index, state));
  }

  values.assign(table.size(), {});
  for (unsigned int q = 0; q < table.size(); ++q) {
    const PointTerms terms = kernel.terms(q, false, false);
    PointValues &point = values[q];
    for (unsigned int i = 0; i < space.dimension; ++i)
      point.displacement[i] = terms.variables[terms.value(i)];
    point.position = positions.position(table, q);
    point.temperature = space.model.thermal ? terms.variables[terms.value(space.dimension)]
                                            : domain.material.reference_temperature;
    point.domain = cell.domain;
    point.in_medium = domain.is_medium();
    if (!with_derivatives || !(geometry[q].volume > 0))
      continue;
    derive_values(material, system.cells_of(cell.domain).conditions_at(index, q), terms,
                  is_projected ? &dilatation.at(q) : nullptr, point);
    point.cauchy_stress -= system.loads.cavity_pressure(domain, point.position) * identity_matrix();
  }
  if (!is_projected)
    return;
  const std::vector<double> &tensions = dilatation.project_tensions();
  for (unsigned int q = 0; q < table.size(); ++q)
    values[q].cauchy_stress += tensions[q] * identity_matrix();
}

void PointSampler::extrapolate(const Cell &cell, const ShapeTable &table) {
  const ReferenceElement &element = *cell.element;
  const ShapeTable &rule = system.points.rule(cell);
  dealii::FullMatrix<double> &fit = fits[&rule];
  if (fit.empty()) {
    dealii::FullMatrix<double> linear(rule.size(), element.n_vertices);
    for (unsigned int q = 0; q < rule.size(); ++q)
      for (unsigned int v = 0; v < element.n_vertices; ++v)
        linear(q, v) = std::sqrt(rule.weights[q]) * element.vertex_weight(v, rule.points[q]);
    fit.reinit(element.n_vertices, rule.size());
    fit.left_invert(linear);
  }
  for (unsigned int k = 0; k < table.size(); ++k)
    for (unsigned int q = 0; q < rule.size(); ++q) {
      double weight = 0;
      for (unsigned int v = 0; v < element.n_vertices; ++v)
        weight +=
            element.vertex_weight(v, table.points[k]) * fit(v, q) * std::sqrt(rule.weights[q]);
      const PointValues &known = quadrature_values[q];
      table_values[k].deformation_gradient += weight * known.deformation_gradient;
      table_values[k].cauchy_stress += weight * known.cauchy_stress;
      table_values[k].heat_flux += weight * known.heat_flux;
    }
}

const std::vector<PointValues> &PointSampler::at_quadrature(unsigned int cell) {
  sample(cell, system.points.rule(space.cells[cell]), true, quadrature_values);
  return quadrature_values;
}

const std::vector<PointValues> &PointSampler::at(unsigned int cell, const ShapeTable &table) {
  const Material &material = space.model.domains[space.cells[cell].domain].material;
  const bool is_fitted = material.history_law != nullptr || material.is_locking_free ||
                         material.is_integrated_less ||
                         has_incompatible_modes(space, space.cells[cell]);
  sample(cell, table, !material.is_medium() && !is_fitted, table_values);
  const std::vector<Point3> &points = system.points.rule(space.cells[cell]).points;
  quadrature_values.clear();
  if (is_fitted) {
    at_quadrature(cell);
    extrapolate(space.cells[cell], table);
  }
  for (unsigned int k = 0; k < table.size(); ++k) {
    PointValues &values = table_values[k];
    if (determinant(values.deformation_gradient) > 0)
      continue;
    if (quadrature_values.empty())
      at_quadrature(cell);
    const auto nearest = std::min_element(points.begin(), points.end(), [&](auto &a, auto &b) {
      return a.distance_square(table.points[k]) < b.distance_square(table.points[k]);
    });
    const PointValues &sound = quadrature_values[nearest - points.begin()];
    values.deformation_gradient = sound.deformation_gradient;
    values.cauchy_stress = sound.cauchy_stress;
    values.heat_flux = sound.heat_flux;
  }
  return table_values;
}

PointValues PointSampler::at(const LocatedPoint &point) {
  PointValues values;
  if (dealii::Utilities::MPI::this_mpi_process(space.communicator) == point.rank)
    values = at(point.cell, space.cells[point.cell].element->tabulate({point.reference})).front();
  MPI_Bcast(&values, sizeof(values), MPI_BYTE, static_cast<int>(point.rank), space.communicator);
  return values;
}

} // namespace tertium
