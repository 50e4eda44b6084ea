#include "terms/bulk/capacity_lumping.h"

#include "base/parallel/collective.h"
#include "discretization/geometry.h"

#include <deal.II/lac/full_matrix.h>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

/// The temperature may leave its bounds by this share of its range.
constexpr double harmless_overshoot = 5e-3;

/// A shock has crossed a cell after this share of its size squared over its diffusivity.
constexpr double crossing_share = 1.0 / 3;

constexpr double no_bound = std::numeric_limits<double>::infinity();

double capacity_of(const Material &material) {
  return material.density * material.heat_capacity(material.reference_temperature);
}

/// Only row sums keep the heat. Scaling the diagonal in their place does more harm than the shock.
bool has_positive_row_sums(const Model &model, const Cell &cell) {
  return cell.n_nodes() == cell.element->n_vertices ||
         !(cell.element->simplex || model.serendipity || model.is_axisymmetric());
}

} // namespace

bool CapacityLumping::stores_heat(const Cell &cell) const {
  const Domain &domain = space.model.domains[cell.domain];
  return !domain.is_medium() && domain.material.conducts && domain.material.stores_heat();
}

bool CapacityLumping::linearize(const Iterate &iterate, Residual &residual,
                                TangentMatrix &tangent) {
  if (instant.lumps_capacity) {
    const WithGhosts origin(*instant.rate_origin);
    collectively(space.communicator, [&] {
      assemble(iterate.state.begin(), origin.values(), instant.rate_factor, residual, tangent);
    });
  }
  return true;
}

void CapacityLumping::assemble(const double *state, const double *origin, double factor,
                               Residual &residual, TangentMatrix &tangent) const {
  dealii::FullMatrix<double> mass;
  for (const Cell &cell : space.cells) {
    if (!stores_heat(cell) || !has_positive_row_sums(space.model, cell))
      continue;
    const unsigned int n = cell.n_nodes();
    const ShapeTable &table = cell.element->gauss;
    const CellPositions positions(space, cell);
    mass.reinit(n, n);
    std::vector<double> row_sums(n);
    for (unsigned int q = 0; q < table.size(); ++q) {
      const double weight = factor * capacity_of(space.model.domains[cell.domain].material) *
                            positions.geometry(table, q).volume;
      const double *shapes = table.at(q, 0);
      for (unsigned int a = 0; a < n; ++a) {
        row_sums[a] += weight * shapes[a];
        for (unsigned int b = 0; b < n; ++b)
          mass(a, b) += weight * shapes[a] * shapes[b];
      }
    }

    for (unsigned int a = 0; a < n; ++a)
      mass(a, a) -= row_sums[a];
    for (unsigned int a = 0; a < n; ++a)
      for (unsigned int b = 0; b < n && space.owns(space.node(cell, a)); ++b) {
        const unsigned int row = space.node(cell, a).dofs[temperature_field];
        const unsigned int column = space.node(cell, b).dofs[temperature_field];
        residual.value.local_element(row) -= mass(a, b) * (state[column] - origin[column]);
        tangent.add(row, column, -mass(a, b));
      }
  }
}

std::array<double, 2> CapacityLumping::prescribed_range() const {
  constexpr unsigned int n_times = 8;
  if (known_range)
    return *known_range;
  std::array<double, 2> range{no_bound, -no_bound};
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    for (unsigned int k = 1; k <= n_times && entry.component == space.dimension; ++k) {
      const Point3 &at = space.nodes[entry.node].position;
      const Load &given = space.model.boundaries[entry.boundary].prescribed[space.dimension];
      const double value =
          conditions.selections[entry.boundary].weight_of(entry.node) *
          given.expression({at[0], at[1], at[2],
                            space.model.start_time +
                                (space.model.end_time - space.model.start_time) * k / n_times});
      if (std::isfinite(value) && !given.is_hold)
        range = {std::min(range[0], value), std::max(range[1], value)};
    }
  return known_range.emplace(
      std::array{mpi::min(range[0], space.communicator), mpi::max(range[1], space.communicator)});
}

Overshoot CapacityLumping::find_overshoot(const Vector &x, const Vector &start, const Vector &loads,
                                          std::optional<std::array<double, 2>> bounds) const {
  const Model &model = space.model;
  Overshoot found;
  if (model.periodicity.is_thermal() ||
      std::any_of(model.extensions.begin(), model.extensions.end(),
                  [](const ExtensionEntry &entry) { return entry.is_thermal; }))
    return found;
  const bool makes_heat =
      model.has_friction() ||
      std::any_of(model.domains.begin(), model.domains.end(),
                  [](const Domain &domain) { return domain.material.makes_heat; });
  const auto for_each_node = [&](const auto &visit) {
    for (const Cell &cell : space.cells)
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        if (const Node &node = space.node(cell, a); space.owns(node))
          visit(cell, node, node.dofs[temperature_field]);
  };

  // Only where the temperature is given, or heat goes in or out, can it reach a new extreme.
  const std::array<double, 2> signs{-1, 1};
  std::vector<double> highest(6, -no_bound); // signed: at the start, allowed, and reached
  for_each_node([&](const Cell &cell, const Node &, unsigned int row) {
    for (unsigned int side = 0; side < 2; ++side) {
      const double value = signs[side] * x.local_element(row);
      if (stores_heat(cell)) {
        highest[side] = std::max(highest[side], signs[side] * start.local_element(row));
        highest[4 + side] = std::max(highest[4 + side], value);
      }
      if (conditions.is_prescribed[row] || signs[side] * loads.local_element(row) > 0 ||
          (side == 1 && makes_heat))
        highest[2 + side] = std::max(highest[2 + side], value);
    }
  });
  mpi::max(highest, space.communicator, highest);
  std::array<double, 2> allowed{};
  for (unsigned int side = 0; side < 2; ++side) {
    allowed[side] =
        std::max(bounds ? signs[side] * (*bounds)[side] : highest[side], highest[2 + side]);
    found.bounds[side] = signs[side] * std::min(allowed[side], highest[4 + side]);
  }
  const auto [lowest_given, highest_given] = prescribed_range();
  const double range = std::max({allowed[0], highest[4], -lowest_given}) +
                       std::max({allowed[1], highest[5], highest_given});
  const double margin = std::max(harmless_overshoot * range, 1e-9 * std::abs(allowed[1]));

  double crossing = 0, lumped_crossing = 0;
  std::string place;
  for_each_node([&](const Cell &cell, const Node &node, unsigned int row) {
    const double value = x.local_element(row);
    if (!stores_heat(cell) || std::max(-value - allowed[0], value - allowed[1]) <= margin)
      return;
    double size = 0;
    for (unsigned int v = 1; v < cell.element->n_vertices; ++v)
      if (cell.element->simplex || (v & (v - 1)) == 0)
        size = std::max(size, space.node(cell, v).position.distance(space.node(cell, 0).position) /
                                  model.degree);
    const Material &material = model.domains[cell.domain].material;
    const double k = material.conductivity_formula ? material.conductivity_formula({value})
                                                   : material.constant_conductivity;
    const double time = crossing_share * size * size * capacity_of(material) / k;
    if (has_positive_row_sums(model, cell))
      lumped_crossing = std::max(lumped_crossing, time);
    if (time > crossing) {
      crossing = time;
      place = point_text(node.position, space.dimension);
    }
  });
  found.crossing_time = mpi::max(lumped_crossing, space.communicator);
  if (mpi::max(crossing, space.communicator) > 0) {
    found.place = text_of_least(space.communicator, -crossing, place);
    found.excess = std::max(highest[4] - allowed[0], highest[5] - allowed[1]);
  }
  return found;
}

} // namespace tertium
