#include "results/mean_values.h"

#include "contact/search/periodic_images.h"
#include "terms/point_sampler.h"

namespace tertium {
namespace {

/// With its holes. Across a direction that has no period, the model is as thick as its nodes reach.
double period_volume(const ContactSystem &system) {
  const Space &space = system.space;
  std::vector<Vector3> orthonormal;
  const auto rest_of = [&](Vector3 direction) {
    for (const Vector3 &known : orthonormal)
      direction -= (direction * known) * known;
    return direction;
  };
  double volume = 1;
  for (const Vector3 &period : basic_periods(system.conditions)) {
    volume *= rest_of(period).norm();
    orthonormal.push_back(rest_of(period) / rest_of(period).norm());
  }
  while (orthonormal.size() < space.dimension) {
    Vector3 across;
    for (unsigned int i = 0; i < space.dimension; ++i)
      if (const Vector3 rest = rest_of(identity_matrix()[i]); rest.norm() > across.norm())
        across = rest;
    orthonormal.push_back(across / across.norm());
    double lowest = std::numeric_limits<double>::infinity(), highest = -lowest;
    for (const Node &node : space.nodes) {
      lowest = std::min(lowest, node.position * orthonormal.back());
      highest = std::max(highest, node.position * orthonormal.back());
    }
    volume *= dealii::Utilities::MPI::max(highest, space.communicator) -
              dealii::Utilities::MPI::min(lowest, space.communicator);
  }
  return volume;
}

} // namespace

Columns mean_values(ContactSystem &system, const Solution &solution) {
  Matrix3 stress;
  Vector3 heat_flux;
  const Space &space = system.space;
  PointSampler sampler(system, solution.vector().begin());
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell) {
    if (!space.cells[cell].owned)
      continue;
    const PointGeometry *geometry = system.points.geometry(cell);
    for (const PointValues &point : sampler.at_quadrature(cell)) {
      const Matrix3 cofactor = geometry++->volume * cofactor_of(point.deformation_gradient);
      stress += point.cauchy_stress * cofactor;
      heat_flux += point.heat_flux * cofactor;
    }
  }

  // Forces that balance each other have a stress whose integral is their first moment.
  const Vector others = system.forces_outside_cells(solution.vector());

  for (const Node &node : space.nodes)
    if (space.owns(node)) {
      const Vector3 place = node.position - point_at(space.model.outline.origin);
      stress += outer_product(vector_at(space, node, others), place);
      heat_flux -= others.local_element(node.dofs[temperature_field]) * place;
    }
  const double volume = period_volume(system);
  stress = dealii::Utilities::MPI::sum(stress, solution.communicator()) / volume;
  heat_flux = dealii::Utilities::MPI::sum(heat_flux, solution.communicator()) / volume;

  Columns columns;
  for (unsigned int i = 0; i < solution.dimension(); ++i)
    for (unsigned int j = 0; j < solution.dimension(); ++j)
      columns.emplace_back(std::string("mean.stress_") + "xyz"[i] + "xyz"[j], stress[i][j]);
  for (unsigned int i = 0; i < solution.dimension(); ++i)
    columns.emplace_back(std::string("mean.heat_flux_") + "xyz"[i], heat_flux[i]);
  return columns;
}

} // namespace tertium
