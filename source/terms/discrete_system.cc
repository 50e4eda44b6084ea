#include "terms/discrete_system.h"

#include "base/parallel/collective.h"
#include "discretization/constraints/well_posedness.h"
#include "discretization/grid.h"
#include "discretization/point_locator.h"
#include "discretization/system_layout.h"
#include "terms/initial_state.h"

#include <sstream>

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

Connection::Memory memory_of(const Connection &connection, const ConnectionMemories &memories) {
  const auto found = memories.find(connection.title);
  return found == memories.end() ? Connection::Memory() : found->second;
}

} // namespace

DiscreteSystem::DiscreteSystem(Space &space, std::vector<Connection *> all_connections)
    : space(space), connections(std::move(all_connections)),
      conditions(space, {connections.begin(), connections.end()}), points(space),
      history(space, select_term_places(space)), solids(space, points, history),
      loads(space, conditions), plugins(space, history),
      couplings(std::make_shared<Couplings>(space.partition)), terms{&solids, &loads},
      arrangement(make_layout(space, conditions)),
      initial(make_initial_state(space, conditions, loads)), last_residual{
                                                                 Vector(space.partition),
                                                                 Vector(space.partition)} {
  const Model &model = space.model;
  space.with_grid([this](auto &grid) {
    grid.conditions = &conditions;
    grid.initial_state = &origin;
  });
  instant.start = &initial;
  if (model.transient)
    add(lumping);
  if (!model.extensions.empty()) {
    add(plugins);
    Instant last = instant;
    last.time = model.end_time;
    plugins.begin(last);
    const WithGhosts state(initial);
    collectively(space.communicator, [&] { springs = plugins.springs(state.vector); });
  }
  structure = terms;
  add_connections();
  for (const std::vector<Spring> &more : {hoop_springs(space), mass_springs(space)})
    springs.insert(springs.end(), more.begin(), more.end());
  for (const Domain &domain : model.domains)
    by_domain.push_back(domain.is_medium() ? nullptr : &solids);
  noise = std::numeric_limits<double>::epsilon() * model.stiffest_modulus() *
          mpi::sum(points.owned_volume(), space.communicator);
}

DiscreteSystem::~DiscreteSystem() {
  space.with_grid([](auto &grid) { grid.conditions = nullptr; });
}

void DiscreteSystem::add_connections() {
  unsigned int group = space.model.domains.size(); // The media have those before.
  for (Connection *connection : connections) {
    add(*connection);
    std::vector<Couplings::Block> blocks = connection->blocks();
    for (const Couplings::Block &block : blocks)
      arrangement.has_penalties = arrangement.has_penalties || block.n_constraints > 0;
    if (dealii::Utilities::MPI::max(blocks.size(), space.communicator) > 0)
      couple(group, std::move(blocks));
    connection->stiffness = [this, group](std::size_t block) -> Couplings::Stiffness & {
      return couplings->at(group, block).stiffness;
    };
    ++group;
  }
  arrangement.has_penalties = mpi::logical_or(arrangement.has_penalties, space.communicator);
}

void DiscreteSystem::add(MaterialCells &term, unsigned int domain) {
  add(term);
  by_domain[domain] = &term;
}

void DiscreteSystem::add_to_structure(BodyTerm &term) {
  add(term);
  structure.push_back(&term);
  body_terms.push_back(&term);
}

void DiscreteSystem::couple(unsigned int group, std::vector<Couplings::Block> blocks) {
  if (arrangement.ties.exist) {
    std::vector<GlobalDof> unknowns;
    for (const Couplings::Block &block : blocks)
      for (const Couplings::Weight &weight : block.weights)
        unknowns.push_back(weight.unknown);
    const TiePattern::Leaders leaders = conditions.constraints().leaders_among(std::move(unknowns));

    // A follower keeps its weight, which is that of its offset.
    for (Couplings::Block &block : blocks)
      for (const Couplings::Weight &own : std::vector(block.weights))
        if (const auto found = leaders.find(own.unknown); found != leaders.end())
          for (const auto &[leader, factor] : found->second)
            block.weights.push_back({leader, own.variable, factor * own.value});
  }
  couplings->replace(group, std::move(blocks));
}

MaterialCells &DiscreteSystem::cells_of(unsigned int domain) const {
  Assert(by_domain[domain] != nullptr, dealii::ExcMessage("No term has the cells of that domain."));
  return *by_domain[domain];
}

const PointLocator &DiscreteSystem::locator() const {
  if (!point_locator)
    point_locator = std::make_unique<PointLocator>(space);
  return *point_locator;
}

TangentMatrix &DiscreteSystem::tangent_matrix() const {
  if (!matrix)
    matrix = std::make_unique<TangentMatrix>(space, conditions.constraints(), couplings);
  return *matrix;
}

void DiscreteSystem::set_instant(const Instant &new_instant) {
  ++n_revisions;
  instant = new_instant;
  if (instant.start == nullptr)
    instant.start = &initial;
  history.begin(instant.duration(), instant.is_committed);
  for (EquationTerm *term : terms)
    term->begin(instant);
}

void DiscreteSystem::commit() {
  ++n_revisions;
  history.commit();
  for (EquationTerm *term : terms)
    term->commit();
}

void DiscreteSystem::prescribe(Vector &y) const {
  conditions.prescribe(instant, origin, y);
  if (jump)
    y.add(-instant.shortfall, *jump);
}

void DiscreteSystem::start_supports_from(const Vector &x, const ConnectionMemories &memories) {
  origin = copied_to(space.partition, x);
  for (Connection *connection : connections)
    connection->start_from(origin, memory_of(*connection, memories));
  const Vector found = arrangement.ties.reduced(origin);
  jump = found;
  conditions.prescribe({space.model.start_time, 1}, origin, *jump);
  *jump -= found;
}

double DiscreteSystem::stride_to(const Instant &next) const {
  double stride = 0;
  for (const Connection *connection : connections)
    stride = std::max(stride, connection->stride_to(next));
  return stride;
}

ConnectionMemories DiscreteSystem::memories() const {
  ConnectionMemories all;
  for (const Connection *connection : connections)
    if (!connection->memory.empty())
      all[connection->title] = connection->memory;
  return all;
}

void DiscreteSystem::remember(const ConnectionMemories &memories) {
  for (Connection *connection : connections)
    connection->memory = memory_of(*connection, memories);
}

Matrix3 DiscreteSystem::mean_deformation() const {
  Matrix3 F = identity_matrix();
  for (unsigned int i = 0; i < space.dimension; ++i)
    F[i] += space.model.periodicity.gradient(i, instant.time, instant.shortfall);
  return F;
}

bool DiscreteSystem::linearize(const Vector &x, const Relaxation &relaxation) {
  TangentMatrix &derivative = tangent_matrix();
  derivative.clear();
  couplings->clear_stiffnesses();
  last_residual.value = 0;
  last_residual.magnitude = 0;
  const auto holds_everywhere = [&](bool holds) {
    return mpi::min(holds ? 1 : 0, space.communicator) == 1;
  };

  const WithGhosts state(x);
  const Iterate iterate{state.vector, relaxation.shift, least_stress(relaxation.stage)};
  for (EquationTerm *term : terms)
    if (!holds_everywhere(term->linearize(iterate, last_residual, derivative)))
      return false;
  derivative.condense();
  arrangement.ties.condense(last_residual.value);
  arrangement.ties.condense_magnitudes(last_residual.magnitude);

  bool is_finite = true;
  for (unsigned int row = 0; row < x.locally_owned_size(); ++row)
    is_finite = is_finite && std::isfinite(last_residual.value.local_element(row)) &&
                std::isfinite(derivative.matrix().diagonal(row));
  return holds_everywhere(is_finite);
}

void DiscreteSystem::add_remainder(const Vector &y, Vector &product) const {
  if (std::none_of(terms.begin(), terms.end(), std::mem_fn(&EquationTerm::has_remainder)))
    return;
  const Vector direction = arrangement.ties.expanded(y);
  const WithGhosts known(direction);
  Vector forces(space.partition);
  for (const EquationTerm *term : terms)
    if (term->has_remainder())
      term->add_remainder(known.vector, forces);
  arrangement.ties.condense(forces);
  product += forces;
}

bool DiscreteSystem::add_pending(Vector &change) const {
  Vector forces(space.partition);
  bool is_pending = false;
  for (const EquationTerm *term : terms)
    is_pending = term->add_pending(forces) || is_pending;
  if (is_pending) {
    arrangement.ties.condense(forces);
    change += forces;
  }
  return is_pending;
}

double DiscreteSystem::safe_length(const Vector &x, const Vector &step) {
  const WithGhosts from(x), motion(step);
  double length = 1;
  for (EquationTerm *term : terms)
    length = std::min(length, term->safe_length({x, step}));
  return mpi::min(length, space.communicator);
}

double DiscreteSystem::energy_of(const Terms &some, const Vector &x, const Vector &step,
                                 double length) {
  Vector end(space.partition);
  for (unsigned int row = 0; row < end.locally_owned_size(); ++row)
    end.local_element(row) =
        x.local_element(row) +
        (arrangement.energetic().contains(row) ? length : 1) * step.local_element(row);
  const WithGhosts from(x), motion(step), to(end);
  double total = 0;
  for (EquationTerm *term : some) {
    total += mpi::sum(term->energy({x, step, length}, end), space.communicator);
    if (!std::isfinite(total))
      return std::numeric_limits<double>::infinity();
  }
  return total;
}

double DiscreteSystem::take_step(const Vector &x, const Vector &step, double length) {
  const WithGhosts from(x), motion(step);
  double change = 0;

  // A term must see the own unknowns of those before it as the step has found them.
  for (auto term = terms.rbegin(); term != terms.rend(); ++term)
    change = std::max(change, (*term)->take_step({x, step, length}));
  return mpi::max(change, space.communicator);
}

std::array<double, n_fields> DiscreteSystem::roundoff_scales(const Vector &x) const {
  std::vector<double> largest(n_fields);
  for (const Field field : all_fields)
    for (unsigned int i = arrangement.fields[field].begin; i < arrangement.fields[field].end; ++i)
      largest[field] = std::max(largest[field], std::abs(x.local_element(i)));
  mpi::max(largest, space.communicator, largest);

  // F = I + Grad u loses what is small against the cell size, and θ − θ₀ what is small against θ₀.
  const Model &model = space.model;
  const double cell_size =
      model.extent / std::pow(static_cast<double>(model.outline.n_cells), 1.0 / space.dimension);
  return {largest[displacement_field] + cell_size, largest[auxiliary_field] + model.extent,
          largest[temperature_field]};
}

double DiscreteSystem::temperature_range(const Vector &x) const {
  // A body that warms evenly has no spread, so how far it has come counts too.
  Vector moved = x;
  moved -= initial;
  return std::max({arrangement.diffusive_spread(x), roundoff_scales(moved)[temperature_field],
                   least_temperature_share * roundoff_scales(x)[temperature_field]});
}

WeakestPoint DiscreteSystem::weakest_point() const {
  WeakestPoint weakest;
  std::string fault;
  for (const EquationTerm *term : terms) {
    const WeakestPoint own = term->weakest_point();
    fault = fault.empty() ? own.fault : fault;
    if (!(own.jacobian >= weakest.jacobian) && !std::isnan(weakest.jacobian))
      weakest = own;
  }
  weakest.fault = fault;
  return weakest;
}

double DiscreteSystem::min_jacobian() const {
  return mpi::min(weakest_point().jacobian, space.communicator);
}

std::string DiscreteSystem::describe_weakest_point() const {
  const WeakestPoint weakest = weakest_point();
  if (!weakest.fault.empty())
    return text_of_least(space.communicator, std::numeric_limits<float>::lowest(), weakest.fault);
  std::ostringstream text;
  if (!space.model.mechanical) {
    text << "Check the formulas of the conductivities, capacities and heat loads for jumps.";
  } else if (weakest.domain != no_index) {
    const Domain &domain = space.model.domains[weakest.domain];
    text << "The cells gave way in " << domain.title() << " at "
         << point_text(weakest.position, space.dimension)
         << " of the undeformed mesh, where J = " << weakest.jacobian << '.';
    if (domain.material.history_law != nullptr && domain.material.history_law->is_plastic())
      text << " The load may be more than it can bear.";
  }
  return text_of_least(space.communicator, weakest.jacobian, text.str());
}

void DiscreteSystem::for_each_share(unsigned int source, const Vector &state,
                                    const LoadSink &sink) const {
  if (const unsigned int n_boundaries = space.model.boundaries.size(); source < n_boundaries)
    loads.for_each_share(source, state.begin(), sink);
  else
    plugins.for_each_share(source - n_boundaries, state, sink);
  loads.for_each_fading_share(source, sink);
}

void DiscreteSystem::add_applied(unsigned int source, const Vector &x, Vector &forces) const {
  for (const Connection *connection : connections)
    if (connection->source == source)
      connection->add_applied(x, forces);
  const WithGhosts state(x);
  collectively(space.communicator,
               [&] { for_each_share(source, state.vector, sink_into(space, forces)); });
}

Vector DiscreteSystem::forces_of(unsigned int source, const Vector &x) const {
  Vector forces = conditions.constraints().reactions_of(source, last_residual.value);
  add_applied(source, x, forces);
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    if (const unsigned int dof = space.dof(space.nodes[entry.node], entry.component);
        entry.boundary == source)
      forces.local_element(dof) += last_residual.value.local_element(dof);
  return forces;
}

std::vector<Resultant> DiscreteSystem::resultants(const Vector &x, const Vector &imbalance) const {
  const WithGhosts state(x);
  std::vector<Resultant> totals(space.model.n_sources());
  collectively(space.communicator, [&] {
    for (unsigned int source = 0; source < totals.size(); ++source)
      for_each_share(source, state.vector,
                     [&](const Node &node, unsigned int component, double share) {
                       totals[source][component] += space.owns(node) ? share : 0;
                     });
  });
  for (const Connection *connection : connections)
    if (connection->source != no_index) {
      Vector forces(space.partition);
      connection->add_applied(x, forces);
      for (unsigned int row = 0; row < space.owned_ranges[displacement_field].end; ++row)
        totals[connection->source][row % space.dimension] += forces.local_element(row);
    }
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    totals[entry.boundary][entry.component] +=
        imbalance.local_element(space.dof(space.nodes[entry.node], entry.component));
  conditions.constraints().add_reactions(imbalance, totals);
  MPI_Allreduce(MPI_IN_PLACE, totals.data(), static_cast<int>(4 * totals.size()), MPI_DOUBLE,
                MPI_SUM, space.communicator);
  return totals;
}

} // namespace tertium
