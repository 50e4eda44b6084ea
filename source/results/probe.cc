#include "results/probe.h"

namespace tertium {

Probe::Probe(const Section &section, unsigned int dimension)
    : dimension(dimension), name(section.name()), where(section.where("Point")) {
  section.read({this});
}

void Probe::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Point", coordinates, "A material point, by its undeformed coordinates.");
}

void Probe::finish_parameters() {
  point = point_of(coordinates, dimension);
}

LocatedPoint Probe::locate(const DiscreteSystem &system) const {
  if (const std::optional<LocatedPoint> located = locate_point(system, point))
    return *located;
  const auto [low, high] = bounding_box(system.space.model.outline);
  throw InputError(where, "Probe '" + name + "' at " + point_text(point, dimension) +
                              " lies outside the mesh, which spans " + point_text(low, dimension) +
                              " to " + point_text(high, dimension) + '.');
}

void Probe::add_columns(DiscreteSystem &system, const double *state, const LocatedPoint &place,
                        Columns &columns) const {
  const PointValues values = PointSampler(system, state).at(place);
  for (unsigned int i = 0; i < dimension; ++i)
    columns.emplace_back(name + ".u_" + "xyz"[i], values.displacement[i]);
  columns.emplace_back(name + ".temperature", values.temperature);
  for (const auto &[variable, entries, is_written] : history_at(system, place))
    for (std::size_t k = 0; k < entries.size() && is_written; ++k)
      columns.emplace_back(name + ".history." + variable +
                               (entries.size() > 1 ? '_' + std::to_string(k + 1) : ""),
                           entries[k]);
}

Columns Probe::stress_columns(DiscreteSystem &system, const double *state,
                              const LocatedPoint &place) const {
  constexpr std::array<std::array<unsigned int, 2>, 6> entries{
      {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};
  const PointValues values = PointSampler(system, state).at(place);
  Columns columns;
  for (const auto &[i, j] : entries)
    if (i == j || j < dimension)
      columns.emplace_back(name + ".stress_" + "xyz"[i] + "xyz"[j], values.cauchy_stress[i][j]);
  columns.emplace_back(name + ".von_mises", values.von_mises_stress());
  return columns;
}

void Probe::add_vector(const Space &space, const std::string &symbol, const Vector &values,
                       const LocatedPoint &place, Columns &columns) const {
  Vector3 vector;
  if (place.rank == dealii::Utilities::MPI::this_mpi_process(space.communicator)) {
    const Cell &cell = space.cells[place.cell];
    const ShapeTable table = cell.element->tabulate({place.reference});
    for (unsigned int i = 0; i < dimension; ++i)
      vector[i] = value_at(space, cell, table, 0, values.begin(), i);
  }
  vector = dealii::Utilities::MPI::sum(vector, space.communicator);
  for (unsigned int i = 0; i < dimension; ++i)
    columns.emplace_back(name + '.' + symbol + '_' + "xyz"[i], vector[i]);
}

} // namespace tertium
