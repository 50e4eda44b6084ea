#include "discretization/contact_system.h"

#include "base/collective.h"
#include "discretization/constraints/well_posedness.h"
#include "discretization/grid.h"
#include "discretization/initial_state.h"
#include "discretization/patches.h"
#include "discretization/point_locator.h"
#include "discretization/system_layout.h"

#include <sstream>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

} // namespace

ContactSystem::ContactSystem(Space &space)
    : space(space), conditions(space), points(space, conditions),
      history(space, select_term_places(space)), barrier(space, points),
      assembler(space, points, barrier.steering(), history), loads(space, conditions),
      friction(space, conditions, points, barrier.steering()), radiation(space, conditions),
      terms(space, history), present_tuning(space.model.domains.size()),
      arrangement(make_layout(space, conditions)),
      initial(make_initial_state(space, conditions, loads)), load(space.partition),
      trial_load(space.partition), last_residual{load, load} {
  space.with_grid([this](auto &grid) { grid.system = this; });
  terms.set_instant({space.model.end_time}, initial);
  {
    const WithGhosts state(initial);
    collectively(space.communicator, [&] { springs = terms.springs(state.vector); });
  }
  for (Spring &spring : hoop_springs(space))
    springs.push_back(std::move(spring));
  check_well_posed(space, conditions, springs);
  double stiffest = 0;
  for (const Domain &domain : space.model.domains)
    if (!domain.is_medium())
      stiffest = std::max(stiffest, domain.material.moduli.young());
  noise = std::numeric_limits<double>::epsilon() * stiffest *
          mpi::sum(points.owned_volume(), space.communicator);
}

ContactSystem::~ContactSystem() = default;

const PointLocator &ContactSystem::locator() const {
  if (!point_locator)
    point_locator = std::make_unique<PointLocator>(space);
  return *point_locator;
}

TangentMatrix &ContactSystem::tangent_matrix() const {
  if (!matrix)
    matrix = std::make_unique<TangentMatrix>(space, conditions.constraints());
  return *matrix;
}

void ContactSystem::set_instant(const Instant &new_instant) {
  instant = new_instant;
  history.begin(instant.step, instant.is_committed);
  assembler.begin(instant);
  terms.set_instant(instant, initial);
  barrier.reset();
  collectively(space.communicator, [this] { loads.set_instant(instant); });
  begin_friction();
}

void ContactSystem::begin_friction() {
  if (space.model.has_friction())
    friction.begin(instant, instant.start != nullptr ? *instant.start : initial);
}

void ContactSystem::commit() {
  history.commit();
  friction.commit();
}

void ContactSystem::add_coupling(const Vector &y, Vector &product) const {
  if (!friction.is_active())
    return;
  const Vector direction = arrangement.ties.expanded(y);
  Vector forces(space.partition);
  friction.add_coupling(WithGhosts(direction).values(), forces);
  arrangement.ties.condense(forces);
  product += forces;
}

LineWork ContactSystem::work_along(const Vector &step) {
  return friction.work_along(WithGhosts(step).values());
}

double ContactSystem::history_error() {
  const StepError own = assembler.step_error();
  const double size = mpi::sum(own.size, space.communicator);
  return size > 0 ? mpi::sum(own.error, space.communicator) / size : 0;
}

void ContactSystem::prescribe(Vector &y) const {
  conditions.prescribe(instant, initial, y);
}

Matrix3 ContactSystem::mean_deformation() const {
  Matrix3 F = identity_matrix();
  for (unsigned int i = 0; i < space.dimension; ++i)
    F[i] += space.model.periodicity.gradient(i, instant.time, instant.shortfall);
  return F;
}

bool ContactSystem::admits(const Vector &x) {
  const WithGhosts state(x);
  double least = 1;
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (space.model.domains[space.cells[cell].domain].is_medium())
      least = std::min(least, assembler.least_jacobian(cell, state.values()));
  return mpi::min(least, space.communicator) > 0;
}

bool ContactSystem::linearize(const Vector &x, const Relaxation &relaxation) {
  TangentMatrix &derivative = tangent_matrix();
  const WithGhosts state(x);
  std::optional<WithGhosts> origin;
  std::optional<WithGhosts> start;
  if (instant.rate_origin != nullptr) {
    origin.emplace(*instant.rate_origin);
    start.emplace(instant.start != nullptr ? *instant.start : initial);
  }

  bool admissible = false;
  collectively(space.communicator, [&] {
    barrier.relax(relaxation);
    derivative.clear();
    last_residual.value = 0;
    last_residual.magnitude = 0;
    weakest = assembler.linearize(state.values(), origin ? origin->values() : nullptr,
                                  start ? start->values() : nullptr, last_residual, derivative);
    loads.assemble(state.values(), load, &derivative);
    admissible = weakest.jacobian > 0;
    if (admissible)
      terms.linearize(state.vector, last_residual, derivative);
    if (instant.lumps_capacity && origin)
      lumping.assemble(state.values(), origin->values(), instant.rate_factor, last_residual,
                       derivative);
    radiation.assemble(state.values(), no_index, last_residual, &derivative);
  });
  if (friction.is_active() && mpi::min(admissible ? 1U : 0U, space.communicator) == 1)
    admissible = friction.linearize(state.values(), last_residual, derivative);
  collectively(space.communicator, [&] {
    for (unsigned int i = 0; i < load.locally_owned_size(); ++i) {
      last_residual.value.local_element(i) -= load.local_element(i);
      last_residual.magnitude.local_element(i) += std::abs(load.local_element(i));
      admissible = admissible && std::isfinite(last_residual.value.local_element(i)) &&
                   std::isfinite(derivative.matrix().stored.diagonal(i));
    }
    if (admissible)
      add_loads_without_energy(state, load);
  });
  derivative.condense();
  arrangement.ties.condense(last_residual.value);
  arrangement.ties.condense_magnitudes(last_residual.magnitude);
  return mpi::min(admissible ? 1U : 0U, space.communicator) == 1;
}

void ContactSystem::add_loads_without_energy(const WithGhosts &state, Vector &forces) {
  terms.add_loads_without_energy(state.vector, forces);
  for (unsigned int domain = 0; domain < space.model.domains.size(); ++domain)
    if (!space.model.domains[domain].material.has_energy) {
      Residual internal{Vector(space.partition), Vector(space.partition)};
      assembler.add_forces(state.values(), domain, internal);
      forces -= internal.value;
    }
}

double ContactSystem::safe_length(const Vector &x, const Vector &step) {
  const WithGhosts state(x);
  const WithGhosts change(step);
  return mpi::min(barrier.safe_length(state.values(), change.values()), space.communicator);
}

std::vector<bool> ContactSystem::focus(const Vector &x, const Vector &step) {
  Patches patches(space, arrangement,
                  barrier.distortions(WithGhosts(x).values(), WithGhosts(step).values()));
  barrier.focus_on(std::move(patches.cells));
  return patches.is_held;
}

bool ContactSystem::has_slacks() const {
  const std::vector<Domain> &domains = space.model.domains;
  return space.gaps && space.model.mechanical &&
         std::all_of(domains.begin(), domains.end(),
                     [](const Domain &domain) { return domain.is_meshed || !domain.is_medium(); });
}

double ContactSystem::slack_length(const Vector &x, const Vector &step) {
  const WithGhosts state(x);
  const WithGhosts change(step);
  return mpi::min(barrier.safe_length(state.values(), change.values(), false), space.communicator);
}

Slacks ContactSystem::plan_slacks(const Vector &x, const Vector &step, double stage) {
  return slack_planner.plan(x.begin(), step.begin(), barrier.law_scales(stage));
}

double ContactSystem::energy(const Vector &x, const Vector &trial) {
  const WithGhosts origin(x);
  const WithGhosts state(trial);
  double total = 0;
  collectively(space.communicator, [&] {
    total = assembler.energy(origin.values(), state.values());

    if (!std::isfinite(total))
      return;
    total += terms.energy(state.vector);

    // A follower load has no potential, so its work is taken by the trapezoidal rule.
    loads.assemble(state.values(), trial_load, nullptr);
    add_loads_without_energy(state, trial_load);
    for (unsigned int i = 0; i < arrangement.energetic().end; ++i)
      total -= (load.local_element(i) + trial_load.local_element(i)) / 2 *
               (trial.local_element(i) - x.local_element(i));
  });
  total = mpi::sum(total, space.communicator);
  return std::isfinite(total) ? total : std::numeric_limits<double>::infinity();
}

double ContactSystem::energy_of_solids(const Vector &x, const Vector &trial) {
  std::vector<bool> solids;
  for (const Cell &cell : space.cells)
    solids.push_back(!cell.is_meshed());
  barrier.focus_on(std::move(solids));
  const FocusGuard guard(*this);
  return energy(x, trial);
}

double ContactSystem::take_step(const Vector &x, const Vector &step, double length) {
  const WithGhosts state(x);
  const WithGhosts change(step);
  assembler.take_step(state.values(), change.values(), length);
  friction.take_step(change.values());
  return mpi::max(barrier.take_step(state.values(), change.values(), length,
                                    std::exchange(slack_planner.moved_points, {})),
                  space.communicator);
}

std::array<double, n_fields> ContactSystem::roundoff_scales(const Vector &x) const {
  std::vector<double> largest(n_fields);
  for (const Field field : all_fields)
    for (unsigned int i = arrangement.fields[field].begin; i < arrangement.fields[field].end; ++i)
      largest[field] = std::max(largest[field], std::abs(x.local_element(i)));
  mpi::max(largest, space.communicator, largest);

  // F = I + Grad u loses what is small against the cell size, and θ − θ₀ what is small against θ₀.
  const Model &model = space.model;
  const double cell_size =
      model.extent / std::pow(static_cast<double>(model.mesh.cells.size()), 1.0 / space.dimension);
  return {largest[displacement_field] + cell_size, largest[auxiliary_field] + model.extent,
          largest[temperature_field]};
}

double ContactSystem::min_jacobian() const {
  return mpi::min(weakest.jacobian, space.communicator);
}

bool ContactSystem::blames_barrier(const Vector &x, const Vector &step) {
  Vector motion = step;
  std::fill(motion.begin() + arrangement.fields[displacement_field].end, motion.end(), 0.0);
  Vector forces(space.partition);
  {
    const WithGhosts state(x);
    const WithGhosts direction(motion);
    for (unsigned int domain = 0; domain < space.model.domains.size(); ++domain)
      if (!space.model.domains[domain].is_medium())
        forces += assembler.derivative(state.values(), direction.values(), domain);
  }
  return forces * motion >= 0;
}

void ContactSystem::retune(const Tuning &new_tuning) {
  present_tuning = new_tuning;
  if (points.subdivide(present_tuning)) {
    barrier.reset_points();
    assembler.begin(instant);
    friction.place_sites();
    if (friction.is_active())
      begin_friction();
  }
  barrier.plan_stages(present_tuning);
}

void ContactSystem::make_tangent_exact(const Vector &x) {
  friction.drop_predictions();
  if (barrier.drop_weights() || friction.is_active())
    linearize(x, {});
  friction.hold_heat();
}

Vector ContactSystem::medium_forces(const double *state, unsigned int medium,
                                    const MediumModuli &moduli) {
  const Steering::OfDomain tried{
      moduli.stiffness / space.model.domains[medium].material.moduli.shear, moduli.regularization};
  Residual forces{Vector(space.partition), Vector(space.partition)};
  collectively(space.communicator, [&] { assembler.add_forces(state, medium, forces, &tried); });
  radiation.assemble(state, medium, forces, nullptr);
  return forces.value;
}

std::string ContactSystem::describe_weakest_point() const {
  std::ostringstream text;
  for (const std::string *fault : {&assembler.fault(), &friction.fault()})
    if (!fault->empty())
      return text_of_least(space.communicator, std::numeric_limits<float>::lowest(), *fault);
  if (!space.model.mechanical) {
    text << "Check the formulas of the conductivities, capacities and heat loads for jumps.";
  } else if (weakest.cell != no_index) {
    const Cell &cell = space.cells[weakest.cell];
    const Domain &domain = space.model.domains[cell.domain];
    const Point3 point = CellPositions(space, cell).position(points.rule(cell), weakest.point);
    text << "The cells gave way in " << (domain.is_medium() ? "Third medium '" : "Solid '")
         << domain.name << "' at " << point_text(point, space.dimension)
         << " of the undeformed mesh, where J = " << weakest.jacobian << '.';
    if (domain.material.history_law != nullptr && domain.material.history_law->is_plastic())
      text << " The load may be more than it can bear.";
  }
  return text_of_least(space.communicator, weakest.jacobian, text.str());
}

std::vector<Resultant> ContactSystem::resultants(const Vector &x, const Vector &imbalance) const {
  const WithGhosts state(x);
  std::vector<Resultant> totals;
  collectively(space.communicator, [&] {
    for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
      totals.push_back(loads.applied(boundary, state.values()));
    for (unsigned int extension = 0; extension < space.model.extensions.size(); ++extension)
      totals.push_back(terms.applied(extension, state.vector));
  });
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    totals[entry.boundary][entry.component] +=
        imbalance.local_element(space.dof(space.nodes[entry.node], entry.component));
  conditions.constraints().add_reactions(imbalance, totals);
  MPI_Allreduce(MPI_IN_PLACE, totals.data(), static_cast<int>(4 * totals.size()), MPI_DOUBLE,
                MPI_SUM, space.communicator);
  return totals;
}

} // namespace tertium
