#include "dynamics/mass_matrix.h"

#include <deal.II/lac/full_matrix.h>

#include <numeric>

namespace tertium {
namespace {

void integrate_mass(const Space &space, const Cell &cell, double density,
                    dealii::FullMatrix<double> &mass) {
  const ShapeTable &table = cell.element->gauss;
  const CellPositions positions(space, cell);
  mass.reinit(cell.n_nodes(), cell.n_nodes());
  for (unsigned int q = 0; q < table.size(); ++q) {
    const double weight = density * positions.geometry(table, q).volume;
    const double *shapes = table.at(q, 0);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      for (unsigned int b = 0; b < cell.n_nodes(); ++b)
        mass(a, b) += weight * shapes[a] * shapes[b];
  }
}

} // namespace

MassMatrix::MassMatrix(const Space &space, double Domain::*factor)
    : space(space), rows(space.nodes.size()) {
  dealii::FullMatrix<double> mass;
  for (const Cell &cell : space.cells) {
    const Domain &domain = space.model.domains[cell.domain];
    const double density = domain.material.density * (factor != nullptr ? domain.*factor : 1);
    if (domain.is_medium() || density == 0)
      continue;
    integrate_mass(space, cell, density, mass);
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      for (unsigned int b = 0; b < cell.n_nodes() && space.owns(space.node(cell, a)); ++b) {
        auto &row = rows[space.node_index(cell, a)];
        const unsigned int column = space.dof(space.node(cell, b), 0);
        auto entry = std::lower_bound(row.begin(), row.end(), column,
                                      [](const auto &own, auto dof) { return own.first < dof; });
        if (entry == row.end() || entry->first != column)
          entry = row.emplace(entry, column, 0);
        entry->second += mass(a, b);
      }
  }
}

Vector MassMatrix::operator*(const Vector &values) const {
  const Vector known = ghosted_on(space.partition, values);
  Vector product(space.partition);
  for (std::size_t node = 0; node < rows.size(); ++node)
    for (const auto &[column, entry] : rows[node])
      for (unsigned int i = 0; i < space.dimension; ++i)
        product.local_element(space.dof(space.nodes[node], i)) +=
            entry * known.local_element(column + i);
  return product;
}

void MassMatrix::add_to(TangentMatrix &tangent, double factor) const {
  for (std::size_t node = 0; node < rows.size(); ++node)
    for (const auto &[column, entry] : rows[node])
      for (unsigned int i = 0; i < space.dimension; ++i)
        tangent.add(space.dof(space.nodes[node], i), column + i, factor * entry);
}

double MassMatrix::mass_at(unsigned int node) const {
  return std::accumulate(rows[node].begin(), rows[node].end(), 0.0,
                         [](double sum, const auto &entry) { return sum + entry.second; });
}

double dot_of_displacements(const Space &space, const Vector &first, const Vector &second) {
  const double *end = first.begin() + space.owned_ranges[displacement_field].end;
  return dealii::Utilities::MPI::sum(std::inner_product(first.begin(), end, second.begin(), 0.0),
                                     space.communicator);
}

} // namespace tertium
