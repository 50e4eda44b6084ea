#include "contact/gap/meshed_medium.h"

#include "base/parallel/collective.h"
#include "contact/gap/gap_conduction.h"
#include "contact/gap/meshed_surface.h"

namespace tertium {
namespace {

/// The augmentation, over the stiffness of one cell of the softest solid. With more, the error of
/// second order in a gap would open a light contact.
constexpr double augmentation_share = 0.05;

/// A suited γ leaves a gap of this times the contact tolerance times the dent in a half-space, or
/// times the second share of all that the parts give.
constexpr double gap_share = 0.1;
constexpr double bending_share = 0.3;

/// These keep it clear of roundoff, and of the law's soft part.
constexpr double least_strain = 1e-8;
constexpr double least_suited_jacobian = 1e-10;
constexpr double greatest_suited_jacobian = 0.1;

GapPoint::Values times(const Couplings::Stiffness &stiffness, const GapPoint::Values &values) {
  GapPoint::Values product;
  for (std::size_t a = 0; a < product.size(); ++a)
    product[a] = dot(stiffness[a], values);
  return product;
}

double area_of(const GapCell &cell) {
  return cell.area * cell.depth;
}

} // namespace

double MeshedMedium::Linearized::pressure_change(const GapPoint &point, const Values &motion,
                                                 Reading reading) const {
  const double opening = dot(geometry.gap_rate, motion) + (reading == Reading::step ? slack() : 0);
  return line.by_temperature * point.mean_temperature(motion) - line.stiffness * opening;
}

MeshedMedium::MeshedMedium(DiscreteSystem &system, const SkinUnknowns &unknowns,
                           const GapMesher &mesher, unsigned int domain_index)
    : Medium(system.space.model, domain_index), system(system), unknowns(unknowns), mesher(mesher),
      space(system.space) {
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

std::optional<double> MeshedMedium::suited_stiffness(const Vector &x, double elastic_work) const {
  const std::vector<Values> variables = cells->read(x, Reading::state);
  double force = 0;
  double squares = 0;
  double net_force = 0;
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const double gap = geometry_at(k, variables[k]).shape.gap;
    const double pressure = std::max(0.0, pressures[k] - augmentation_at(k) * gap);
    force += points()[k].cell.area * pressure;
    squares += points()[k].cell.area * pressure * pressure;
    net_force += area_of(points()[k].cell) * pressures[k];
  }
  sum_over_ranks(space.communicator, force, squares, net_force);
  if (!(squares > 0))
    return std::nullopt;
  const Model &model = space.model;
  const double strain = std::max(squares / force / model.softest_modulus, least_strain);
  const double width = std::pow(force * force / squares, 1.0 / (space.dimension - 1));
  const double range = mesher.medium(index).least_height;
  const double bending = net_force > 0 ? std::min(elastic_work / net_force, model.extent) : 0;
  const double give = std::max(strain * width, bending_share * bending);
  const double jacobian = std::clamp(gap_share * model.contact_tolerance * give / range,
                                     least_suited_jacobian, greatest_suited_jacobian);
  const Material &material = domain.material;
  const GapLaw law{material, 1 / material.moduli.shear, range, material.reference_temperature};
  return strain * model.softest_modulus / law.tangent_at(jacobian * range).pressure;
}

void MeshedMedium::set_cells(std::shared_ptr<const GapMesh> mesh, const SolvedGaps &before) {
  cells.emplace(space, unknowns, std::move(mesh), index);
  system.couple(index, cells->blocks());
  last.clear();
  Vector is_free(space.partition);
  for (unsigned int row = 0; row < is_free.locally_owned_size(); ++row)
    is_free.local_element(row) = system.conditions.is_prescribed[row] ? 0 : 1;
  is_held = cells->find_held(is_free);
  pressures.assign(cells->size(), 0);
  for (std::size_t k = 0; k < cells->size(); ++k)
    if (const unsigned int same = before.mesh->find(points()[k].cell.key);
        same < before.states.size())
      pressures[k] = before.states[same].force / area_of(points()[k].cell);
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
  const double force = pressures[k] * area_of(point.cell);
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
  const double area = area_of(points()[point].cell);
  const double predicted = std::max(0.0, pressures[point]);
  cell.geometry.add_stiffness(area * predicted, stiffness);
  cell.geometry.add_damping(
      area * std::max(predicted, cell.line.pressure) * (cells->mesh->damping + shift), stiffness);
}

GapLaw MeshedMedium::law_at(std::size_t point, const Values &variables) const {
  return {domain.material, is_held[point] ? 0 : barrier.law_scale(barrier.present),
          mesher.medium(index).least_height,
          space.model.thermal ? points()[point].mean_temperature(variables)
                              : domain.material.reference_temperature};
}

GapShape MeshedMedium::initial_shape(std::size_t point) const {
  const GapCell &cell = points()[point].cell;
  return {cell.meshed.normal, cell.height, least_gap / cell.height, is_resting() ? least_gap : 0};
}

MeshedMedium::Linearized MeshedMedium::respond(std::size_t k, const Values &variables,
                                               const GapGeometry &geometry,
                                               const GapLaw::Line &line,
                                               std::optional<double> shift) const {
  const GapPoint &point = points()[k];
  const double area = area_of(point.cell);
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
  if (space.model.thermal && domain.material.conducts && !point.cell.key.is_edge_cell()) {
    const GapConduction conduction(point, domain.material, initial_shape(k), line, variables);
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
      const Point3 place(mesher.skin.nodes[cell.key.node]);
      try {
        const GapGeometry geometry = geometry_at(k, variables[k]);
        const GapLaw law = law_at(k, variables[k]);
        const GapLaw::Line line =
            space.model.mechanical
                ? law.line_for(geometry.shape.gap, pressures[k], augmentation_at(k))
                : GapLaw::Line{cell.height};
        last.push_back(respond(k, variables[k], geometry, line, iterate.shift));
        last[k].exact_stiffness = law.tangent_at(line.gap).stiffness;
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
    changes[k] = times(last[k].stiffness, changes[k]);
  }
  forces += cells->spread(std::move(changes)).nodal;
  return true;
}

double MeshedMedium::slip_in(const Vector &motion) const {
  const std::vector<Values> changes = cells->read(motion, Reading::direction);
  double force = 0;
  double slip = 0;
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const GapCell &cell = points()[k].cell;
    const Vector3 move = points()[k].vector_of(changes[k], GapPoint::across);
    force += area_of(cell) * last[k].line.pressure;
    slip += area_of(cell) * last[k].line.pressure *
            cross_product_3d(move, last[k].geometry.shape.normal).norm() / cell.size;
  }
  sum_over_ranks(space.communicator, force, slip);
  return force > 0 ? slip / force : 0;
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
    const double area = area_of(points()[k].cell);
    const double closing = -dot(cell.geometry.gap_rate, changes[k]);
    Couplings::Stiffness turning{};
    add_turning(k, cell, last_shift, turning);
    model.curvature += dot(changes[k], times(turning, changes[k])) +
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
  const std::vector<Values> motions = cells->read(step.motion, Reading::step);
  double change = 0;
  double load = 0;
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const double rise = last[k].pressure_change(points()[k], motions[k], Reading::step);
    pressures[k] += std::min(1.0, step.length) * (last[k].line.pressure + rise - pressures[k]);
    change += area_of(points()[k].cell) * std::abs(rise);
    load += area_of(points()[k].cell) * (last[k].line.pressure + std::abs(rise));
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
    changes[k] = times(respond_exactly(k, variables[k], true).stiffness, changes[k]);
  return cells->spread(std::move(changes));
}

std::unique_ptr<const MediumSurface> MeshedMedium::surface(const Vector &state) const {
  return std::make_unique<MeshedSurface>(system, *this, state);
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

std::vector<LooseCell> MeshedMedium::shown_cells(const Vector &state,
                                                 const Positions &positions) const {
  const std::vector<Values> variables = cells->read(state, Reading::state);
  std::vector<LooseCell> shown(cells->size());
  for (std::size_t k = 0; k < cells->size(); ++k) {
    const GapPoint &point = points()[k];
    const GapCell &cell = point.cell;
    const Linearized now = respond_exactly(k, variables[k], false);
    const GapCell::Shape &shape = now.geometry.shape;
    const Vector3 apex = shape.lean + now.line.gap * shape.normal - cell.offset(space.dimension);
    Values shown_variables = variables[k];
    for (unsigned int i = 0; i < space.dimension; ++i)
      shown_variables[point.displacement(GapPoint::across, i)] = apex[i];
    const Matrix3 gradient = point.displacement_gradient(shown_variables);

    PointValues values;
    values.domain = index;
    values.in_medium = true;
    values.deformation_gradient = identity_matrix() + gradient;
    values.cauchy_stress = -now.line.pressure * outer_product(shape.normal, shape.normal);
    if (space.model.thermal && domain.material.conducts && !cell.key.is_edge_cell())
      values.heat_flux =
          GapConduction(point, domain.material, initial_shape(k), now.line, variables[k])
              .heat_flux();
    const Point3 origin(mesher.skin.nodes[cell.key.node]);
    const Vector3 shift = cell.shape(positions).centre - origin;
    const auto values_at = [&](const Vector3 &offset) {
      values.position = origin + offset;
      values.displacement = shift + gradient * offset;
      values.temperature = space.model.thermal ? variables[k][point.temperature(point.centre())]
                                               : domain.material.reference_temperature;
      for (unsigned int part = 0; part < space.dimension && space.model.thermal; ++part)
        values.temperature +=
            variables[k][point.temperature(part)] * (point.gradients[part] * offset);
      return values;
    };
    shown[k].volume = point.volume;
    shown[k].centre = values_at(cell.offset(space.dimension) / (space.dimension + 1));
    for (unsigned int v = 0; v <= space.dimension; ++v)
      shown[k].vertices[v] = values_at(cell.offset(v));
  }
  return shown;
}

} // namespace tertium
