#include "contact/gap/meshed_medium.h"

#include "base/parallel/collective.h"
#include "contact/gap/meshed_surface.h"

namespace tertium {
namespace {

/// The augmentation, over the stiffness of one cell of the softest solid. With more, the error of
/// second order in a gap would open a light contact.
constexpr double augmentation_share = 0.05;

} // namespace

double MeshedMedium::Linearized::pressure_change(const GapPoint &point, const Values &motion,
                                                 Reading reading) const {
  const double opening = dot(geometry.gap_rate, motion) + (reading == Reading::step ? slack() : 0);
  return line.by_temperature * point.mean_temperature(motion) - line.stiffness * opening;
}

MeshedMedium::MeshedMedium(DiscreteSystem &system, const GapMesher &mesher,
                           unsigned int domain_index)
    : Medium(system.space.model, domain_index), system(system), mesher(mesher), space(system.space),
      is_free(space.partition) {
  for (unsigned int row = 0; row < is_free.locally_owned_size(); ++row)
    is_free.local_element(row) = system.conditions.is_given(row) ? 0 : 1;
  const GapMesher::Medium &meshed = mesher.medium(index);
  has_opposite_faces = std::isfinite(meshed.initial_gap);
  least_gap = has_opposite_faces
                  ? std::max(meshed.initial_gap, domain.chose_stiffness ? space.model.touching_gap()
                                                                        : meshed.least_height)
                  : meshed.least_height;
}

double MeshedMedium::initial_width() const {
  return is_resting() ? mesher.medium(index).least_height : least_gap;
}

std::vector<double> MeshedMedium::closing_pressures(const Vector &x) const {
  const std::vector<Values> variables = cells->read(x, Reading::state);
  std::vector<double> closing(cells->size());
  for (std::size_t k = 0; k < cells->size(); ++k)
    closing[k] =
        std::max(0.0, pressures[k] - augmentation_at(k) * geometry_at(k, variables[k]).shape.gap);
  return closing;
}

void MeshedMedium::set_cells(std::shared_ptr<const GapMesh> mesh, const SolvedGaps &before) {
  cells.emplace(space, std::move(mesh), index);
  system.couple(index, cells->blocks());
  last.clear();
  is_held = cells->find_held(is_free);
  pressures.assign(cells->size(), 0);
  imperfect.assign(cells->size(), {});
  const EarlierCells earlier = before.cells_like(*cells->mesh);
  for (std::size_t k = 0; k < cells->size(); ++k)
    if (const auto same = earlier.find(points()[k].cell.key); same != earlier.end())
      pressures[k] = same->second.state.force / points()[k].cell.loaded_area();
}

void MeshedMedium::adopt(const Vector &x) {
  if (!space.model.mechanical || !(least_jacobian(x) > 0))
    return;
  const std::vector<Values> variables = cells->read(x, Reading::state);
  for (std::size_t k = 0; k < cells->size(); ++k)
    pressures[k] =
        law_at(k, variables[k]).tangent_at(geometry_at(k, variables[k]).shape.gap).pressure;
}

GapCellState MeshedMedium::state_of(std::size_t k) const {
  const GapPoint &point = points()[k];
  const double force = pressures[k] * point.cell.loaded_area();
  if (last.empty())
    return {point.cell.meshed.gap, force};
  return {last[k].line.gap, force, last[k].forces[point.temperature(GapPoint::across)]};
}

double MeshedMedium::augmentation_at(std::size_t point) const {
  return augmentation_share * space.model.softest_modulus / points()[point].cell.size;
}

GapGeometry MeshedMedium::geometry_at(std::size_t point, const Values &variables) const {
  GapGeometry geometry(points()[point], variables, cells->mesh->damping);
  if (is_held[point])
    geometry.shape.gap = std::max(geometry.shape.gap, space.model.touching_gap());
  return geometry;
}

void MeshedMedium::add_turning(std::size_t point, const Linearized &cell, double shift,
                               Couplings::Stiffness &stiffness) const {
  if (cell.line.pressure == 0)
    return;

  // The pressure of a cell that has just closed is far too high for anything but the damping.
  const double area = points()[point].cell.loaded_area();
  const double predicted = std::max(0.0, pressures[point]);
  cell.geometry.add_stiffness(area * predicted, stiffness);
  cell.geometry.add_damping(
      area * std::max(predicted, cell.line.pressure) * (cells->mesh->damping + shift), stiffness);
}

GapLaw MeshedMedium::law_at(std::size_t point, const Values &variables) const {
  return {domain.material, is_held[point] ? 0 : law_scale(), mesher.medium(index).least_height,
          space.model.thermal ? points()[point].mean_temperature(variables)
                              : domain.material.reference_temperature};
}

GapShape MeshedMedium::initial_shape(std::size_t point) const {
  const GapCell &cell = points()[point].cell;
  return {cell.meshed.normal, cell.height, least_gap / cell.height, is_resting() ? least_gap : 0};
}

bool MeshedMedium::conducts_at(std::size_t point) const {
  return space.model.thermal && domain.material.conducts &&
         !points()[point].cell.key.is_edge_cell();
}

GapLaw::Line MeshedMedium::line_at(std::size_t k, const Values &variables, double gap) const {
  if (!space.model.mechanical)
    return {points()[k].cell.height};
  const GapLaw law = law_at(k, variables);
  const GapLaw::Line line = law.line_for(gap, pressures[k], augmentation_at(k));
  if (!imperfect[k].is_active())
    return line;
  const double between = imperfect[k].gap_for(line.gap, conductances_at(k, variables));
  return between == line.gap ? line : law.tangent_at(between);
}

GapConduction MeshedMedium::conduction_at(std::size_t point, const GapLaw::Line &line,
                                          const Values &variables) const {
  return {points()[point], domain.material, initial_shape(point), line, variables};
}

ImperfectContact::Curve MeshedMedium::conductances_at(std::size_t point,
                                                      const Values &variables) const {
  return [this, point, &variables](double gap) {
    return conduction_at(point, law_at(point, variables).tangent_at(gap), variables).conductance();
  };
}

void MeshedMedium::follow_conductance(std::size_t k, const Values &variables, const Values &motion,
                                      double length) {
  const Linearized &cell = last[k];
  if (imperfect[k].is_active()) {
    const unsigned int across = points()[k].temperature(GapPoint::across);
    const double opening = length * (cell.slack() + dot(cell.geometry.gap_rate, motion));
    imperfect[k].expect(conduction_at(k, cell.line, variables)
                            .conductance_after(opening, variables[across], length * motion[across]),
                        conductances_at(k, variables));
  } else if (cell.line.pressure > 0 && pressures[k] < 0) {
    imperfect[k].pull_open(cell.line.gap, points()[k].cell.height, conductances_at(k, variables));
  }
}

void MeshedMedium::begin(const Instant & /*instant*/) {
  weakest.fault.clear();
  imperfect.assign(imperfect.size(), {});
}

MeshedMedium::Linearized MeshedMedium::respond(std::size_t k, const Values &variables,
                                               const GapGeometry &geometry,
                                               const GapLaw::Line &line,
                                               std::optional<double> shift) const {
  const GapPoint &point = points()[k];
  const double area = point.cell.loaded_area();
  Linearized result{geometry, line, line.stiffness, geometry.forces(area * line.pressure)};
  if (shift && line.pressure > 0) {
    add_turning(k, result, *shift, result.stiffness);
    for (unsigned int a = 0; a < point.n_displacements(); ++a) {
      Values &row = result.stiffness[a];
      const double weight = area * geometry.gap_rate[a];
      for (unsigned int b = 0; b < point.n_displacements(); ++b)
        row[b] += weight * line.stiffness * geometry.gap_rate[b];
      row[point.temperature(point.centre())] -= weight * line.by_temperature;
      row[point.temperature(GapPoint::across)] -= weight * line.by_temperature / 2;
    }
  }
  if (conducts_at(k)) {
    const GapConduction conduction = conduction_at(k, line, variables);
    conduction.add_flows(result.forces);
    if (shift)
      conduction.add_stiffness(geometry.gap_rate, result.stiffness);
  }
  return result;
}

MeshedMedium::Linearized MeshedMedium::respond_exactly(std::size_t k, const Values &variables,
                                                       bool with_tangent) const {
  const GapGeometry geometry = geometry_at(k, variables);
  const double gap = geometry.shape.gap - (last.empty() ? 0 : last[k].slack());
  return respond(k, variables, geometry,
                 space.model.mechanical ? law_at(k, variables).tangent_at(gap)
                                        : GapLaw::Line{points()[k].cell.height},
                 with_tangent ? std::optional(0.0) : std::nullopt);
}

bool MeshedMedium::linearize(const Iterate &iterate, Residual &residual,
                             TangentMatrix & /*tangent*/) {
  const std::vector<Values> variables = cells->read(iterate.state, Reading::state);
  std::vector<Values> forces(cells->size());
  last.clear();
  weakest = {WeakestPoint().jacobian, index, {}, weakest.fault};
  bool has_slack_here = false;
  last_shift = iterate.shift;
  collectively(space.communicator, [&] {
    for (std::size_t k = 0; k < cells->size(); ++k) {
      const GapCell &cell = points()[k].cell;
      const Point3 place(cells->skin().nodes[cell.node]);
      try {
        const GapGeometry geometry = geometry_at(k, variables[k]);
        const GapLaw::Line line = line_at(k, variables[k], geometry.shape.gap);
        last.push_back(respond(k, variables[k], geometry, line, iterate.shift));
        last[k].exact_stiffness = law_at(k, variables[k]).tangent_at(line.gap).stiffness;
      } catch (const PropertyOutOfRange &error) {
        weakest = {0, index, place,
                   "In " + domain.title() + " at " + point_text(place, space.dimension) +
                       " of the undeformed mesh, " + error.what()};
        last.clear();
        return;
      }
      if (const double J = last[k].line.gap / cell.height; !(J >= weakest.jacobian)) {
        weakest.jacobian = J;
        weakest.position = place;
      }
      has_slack_here = has_slack_here || (space.model.mechanical && last[k].slack() != 0);
      forces[k] = last[k].forces;
      stiffness_of(k) = last[k].stiffness;
    }
  });
  is_slack = dealii::Utilities::MPI::max(has_slack_here ? 1 : 0, space.communicator) == 1;
  cells->add_to(forces, residual);
  return weakest.jacobian > 0;
}

bool MeshedMedium::add_pending(Vector &forces) const {
  if (!is_slack)
    return false;
  std::vector<Values> changes(cells->size());
  for (std::size_t k = 0; k < cells->size(); ++k) {
    for (unsigned int i = 0; i < space.dimension; ++i)
      changes[k][points()[k].displacement(GapPoint::across, i)] =
          last[k].slack() * last[k].geometry.shape.normal[i];
    changes[k] = Couplings::times(last[k].stiffness, changes[k]);
  }
  forces += cells->spread(std::move(changes)).nodal;
  return true;
}

StepModel MeshedMedium::model_of(const Vector &motion, bool with_open_cells) const {
  struct Landing {
    double gap, closing, stiffness;
  };
  std::vector<Landing> landings;
  StepModel model;
  const std::vector<Values> changes = cells->read(motion, Reading::direction);
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const Linearized &cell = last[k];
    const double area = points()[k].cell.loaded_area();
    const double closing = -dot(cell.geometry.gap_rate, changes[k]);
    Couplings::Stiffness turning{};
    add_turning(k, cell, last_shift, turning);
    model.curvature += dot(changes[k], Couplings::times(turning, changes[k])) +
                       area * std::min(cell.line.stiffness, augmentation_at(k)) * closing * closing;
    if (const double gap = std::max(0.0, cell.geometry.shape.gap);
        with_open_cells && cell.line.stiffness < augmentation_at(k) && closing > gap)
      landings.push_back({gap, closing, area * augmentation_at(k)});
  }
  model.excess = [landings](double length) {
    double energy = 0;
    for (const auto &[gap, closing, stiffness] : landings)
      energy += stiffness / 2 * std::pow(std::max(0.0, length * closing - gap), 2);
    return energy;
  };
  return model;
}

double MeshedMedium::take_step(const Step &step) {
  const std::vector<Values> variables = cells->read(step.from, Reading::state);
  const std::vector<Values> motions = cells->read(step.motion, Reading::step);
  double change = 0;
  double load = 0;
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const double rise = last[k].pressure_change(points()[k], motions[k], Reading::step);
    pressures[k] += std::min(1.0, step.length) * (last[k].line.pressure + rise - pressures[k]);
    if (conducts_at(k))
      follow_conductance(k, variables[k], motions[k], std::min(1.0, step.length));
    change += points()[k].cell.loaded_area() * std::abs(rise);
    load += points()[k].cell.loaded_area() * (last[k].line.pressure + std::abs(rise));
  }
  sum_over_ranks(space.communicator, change, load);
  return is_slack ? 1 : load > 0 ? change / load : 0;
}

MediumForces MeshedMedium::present_forces(const Vector &state) {
  std::vector<Values> values = cells->read(state, Reading::state);
  collectively(space.communicator, [&] {
    for (std::size_t k = 0; k < cells->size(); ++k)
      values[k] = respond_exactly(k, values[k], false).forces;
  });
  return cells->spread(std::move(values));
}

MediumForces MeshedMedium::change_of_forces(const Vector &state, const Vector &direction) {
  const std::vector<Values> variables = cells->read(state, Reading::state);
  std::vector<Values> changes = cells->read(direction, Reading::direction);
  for (std::size_t k = 0; k < cells->size(); ++k)
    changes[k] = Couplings::times(respond_exactly(k, variables[k], true).stiffness, changes[k]);
  return cells->spread(std::move(changes));
}

std::unique_ptr<const MediumSurface> MeshedMedium::surface(const Vector &state) const {
  return std::make_unique<MeshedSurface>(system, *this, state);
}

double MeshedMedium::stored_energy(const Vector &state) {
  const std::vector<Values> variables = cells->read(state, Reading::state);
  double sum = 0;
  for (std::size_t k = 0; k < last.size(); ++k)
    sum += points()[k].cell.loaded_area() * law_at(k, variables[k]).energy_at(last[k].line.gap);
  return dealii::Utilities::MPI::sum(sum, space.communicator);
}

double MeshedMedium::least_jacobian(const Vector &state) {
  const std::vector<Values> variables = cells->read(state, Reading::state);
  double least = 1;
  for (std::size_t k = 0; k < cells->size() && space.model.mechanical; ++k)
    least = std::min(least, geometry_at(k, variables[k]).shape.gap / points()[k].cell.height);
  return dealii::Utilities::MPI::min(least, space.communicator);
}

std::vector<double> MeshedMedium::jacobians_on(const MediumSurface &surface,
                                               const Vector & /*state*/) {
  std::vector<double> jacobians;
  for (const MediumSurface::Vertex &vertex : surface.vertices)
    jacobians.push_back(vertex.clearance / least_gap);
  return jacobians;
}

} // namespace tertium
