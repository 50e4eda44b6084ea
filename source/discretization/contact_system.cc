#include "discretization/contact_system.h"

#include "base/collective.h"
#include "discretization/initial_state.h"
#include "discretization/well_posedness.h"

#include <sstream>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

SystemLayout make_layout(const Space &space, const Conditions &conditions) {
  SystemLayout layout;
  layout.partition = space.partition;
  layout.fields = {space.owned_ranges[displacement_field], space.owned_ranges[auxiliary_field],
                   space.owned_ranges[temperature_field]};
  layout.prescribed = conditions.is_prescribed;
  layout.components = space.dimension;
  layout.n_rigid_modes = space.dimension * (space.dimension + 1) / 2;

  const std::size_t size = space.owned_ranges[displacement_field].size();
  const auto &[x, y, z] = space.model.mesh.nodes.front();
  layout.rigid_modes.resize(layout.n_rigid_modes * size);
  for (const Node &node : space.nodes)
    for (unsigned int mode = 0; space.owns(node) && mode < layout.n_rigid_modes; ++mode)
      for (unsigned int i = 0; i < space.dimension; ++i)
        layout.rigid_modes[mode * size + space.dof(node, i)] = rigid_mode(
            space.dimension, mode, (node.position - Point3(x, y, z)) / space.model.extent, i);

  std::vector<unsigned int> &zone = layout.irregular_zone;
  for (const Cell &cell : space.cells)
    if (space.model.domains[cell.domain].is_medium())
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        for (unsigned int c = 0; c < cell.n_components; ++c)
          if (c != space.dimension)
            zone.push_back(space.dof(space.node(cell, a), c));
  layout.is_soft.assign(size, true);
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      if (const Node &node = space.node(cell, a);
          space.owns(node) && !space.model.domains[cell.domain].chose_stiffness)
        std::fill_n(layout.is_soft.begin() + space.dof(node, 0), space.dimension, false);
  std::sort(zone.begin(), zone.end());
  zone.erase(std::unique(zone.begin(), zone.end()), zone.end());
  return layout;
}

} // namespace

ContactSystem::ContactSystem(const Space &space)
    : space(space), conditions(space), assembler(space, conditions), loads(space, conditions),
      barrier(space, assembler), present_tuning(space.model.domains.size()),
      arrangement(make_layout(space, conditions)),
      initial(make_initial_state(space, conditions, loads)), load(space.partition),
      trial_load(space.partition), last_residual{load, load} {
  check_well_posed(space, conditions);
  double stiffest = 0;
  for (const Domain &domain : space.model.domains)
    if (!domain.is_medium())
      stiffest = std::max(stiffest, domain.material.moduli.young());
  noise = std::numeric_limits<double>::epsilon() * stiffest *
          mpi::sum(assembler.volume(), space.communicator);
}

TangentMatrix &ContactSystem::tangent_matrix() const {
  if (!matrix)
    matrix = std::make_unique<TangentMatrix>(space);
  return *matrix;
}

void ContactSystem::set_instant(const Instant &new_instant) {
  instant = new_instant;
  for (PointConditions &domain : assembler.domain_conditions)
    domain.rate_factor = instant.rate_factor;
  barrier.reset();
  collectively(space.communicator, [this] { loads.set_instant(instant); });
}

void ContactSystem::prescribe(Vector &x) const {
  conditions.prescribe(instant, initial, x);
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
  if (instant.rate_origin != nullptr)
    origin.emplace(*instant.rate_origin);

  bool admissible = false;
  collectively(space.communicator, [&] {
    barrier.relax(relaxation);
    derivative.clear();
    last_residual.value = 0;
    last_residual.magnitude = 0;
    weakest = assembler.assemble(state.values(), origin ? origin->values() : nullptr, last_residual,
                                 &derivative);
    loads.assemble(state.values(), load, &derivative);
    admissible = weakest.jacobian > 0;
    for (unsigned int i = 0; i < load.locally_owned_size(); ++i) {
      last_residual.value.local_element(i) -= load.local_element(i);
      last_residual.magnitude.local_element(i) += std::abs(load.local_element(i));
      admissible = admissible && std::isfinite(last_residual.value.local_element(i)) &&
                   std::isfinite(derivative.matrix().diagonal(i));
    }
  });
  return mpi::min(admissible ? 1U : 0U, space.communicator) == 1;
}

double ContactSystem::safe_length(const Vector &x, const Vector &step) {
  const WithGhosts state(x);
  const WithGhosts change(step);
  return mpi::min(barrier.safe_length(state.values(), change.values()), space.communicator);
}

double ContactSystem::energy(const Vector &x, const Vector &trial) {
  const WithGhosts state(trial);
  double total = 0;
  collectively(space.communicator, [&] {
    total = assembler.energy(state.values());

    // A follower load has no potential, so its work is taken by the trapezoidal rule.
    loads.assemble(state.values(), trial_load, nullptr);
    for (unsigned int i = 0; i < arrangement.energetic().end; ++i)
      total -= (load.local_element(i) + trial_load.local_element(i)) / 2 *
               (trial.local_element(i) - x.local_element(i));
  });
  total = mpi::sum(total, space.communicator);
  return std::isfinite(total) ? total : std::numeric_limits<double>::infinity();
}

double ContactSystem::take_step(const Vector &x, const Vector &step, double length) {
  const WithGhosts state(x);
  const WithGhosts change(step);
  return mpi::max(barrier.take_step(state.values(), change.values(), length), space.communicator);
}

std::array<double, 3> ContactSystem::roundoff_scales(const Vector &x) const {
  std::vector<double> largest(3);
  for (unsigned int field = 0; field < 3; ++field)
    for (unsigned int i = arrangement.fields[field].begin; i < arrangement.fields[field].end; ++i)
      largest[field] = std::max(largest[field], std::abs(x.local_element(i)));
  mpi::max(largest, space.communicator, largest);

  // F = I + Grad u loses what is small against the cell size, and θ − θ₀ what is small against θ₀.
  const Model &model = space.model;
  const double cell_size =
      model.extent / std::pow(static_cast<double>(model.mesh.cells.size()), 1.0 / space.dimension);
  return {largest[0] + cell_size, largest[1] + model.extent, largest[2]};
}

double ContactSystem::min_jacobian() const {
  return mpi::min(weakest.jacobian, space.communicator);
}

bool ContactSystem::blames_barrier(const Vector &x, const Vector &step) {
  Vector motion = step;
  std::fill(motion.begin() + arrangement.fields[SystemLayout::primary].end, motion.end(), 0.0);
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
  assembler.subdivide(present_tuning);
  barrier.plan_stages(present_tuning);
}

void ContactSystem::make_tangent_exact(const Vector &x) {
  if (barrier.drop_weights())
    linearize(x, {});
}

Vector ContactSystem::medium_forces(const double *state, unsigned int medium,
                                    const MediumModuli &moduli) {
  PointConditions &present = assembler.domain_conditions[medium];
  const PointConditions kept = present;
  present.law_scale = moduli.stiffness / space.model.domains[medium].material.moduli.shear;
  present.moduli = moduli.regularization;
  Residual forces{Vector(space.partition), Vector(space.partition)};
  collectively(space.communicator,
               [&] { assembler.assemble(state, nullptr, forces, nullptr, medium); });
  present = kept;
  return forces.value;
}

std::string ContactSystem::describe_weakest_point() const {
  std::ostringstream text;
  if (weakest.cell != no_index) {
    const Cell &cell = space.cells[weakest.cell];
    const Domain &domain = space.model.domains[cell.domain];
    const Point3 point =
        CellPositions(space, cell).position(assembler.quadrature(cell), weakest.point);
    text << "The cells gave way in " << (domain.is_medium() ? "Third medium '" : "Solid '")
         << domain.name << "' at " << point_text(point, space.dimension)
         << " of the undeformed mesh, where J = " << weakest.jacobian << '.';
  }
  return text_of_least(space.communicator, weakest.jacobian, text.str());
}

std::vector<Resultant> ContactSystem::boundary_resultants(const Vector &x,
                                                          const Vector &imbalance) const {
  const WithGhosts state(x);
  std::vector<Resultant> resultants;
  for (unsigned int boundary = 0; boundary < conditions.selections.size(); ++boundary)
    resultants.push_back(loads.applied(boundary, state.values()));
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    resultants[entry.boundary][entry.component] +=
        imbalance.local_element(space.dof(space.nodes[entry.node], entry.component));
  MPI_Allreduce(MPI_IN_PLACE, resultants.data(), static_cast<int>(4 * resultants.size()),
                MPI_DOUBLE, MPI_SUM, space.communicator);
  return resultants;
}

} // namespace tertium
