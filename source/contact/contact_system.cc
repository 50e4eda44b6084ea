#include "contact/contact_system.h"

#include "base/parallel/collective.h"
#include "contact/drawn/local_zone.h"
#include "contact/friction/drawn_sites.h"
#include "contact/friction/meshed_sites.h"
#include "contact/search/collision.h"
#include "discretization/constraints/well_posedness.h"

namespace tertium {
namespace {

/// A meshed medium need not be stiff for Newton's method. It starts this many decades below a drawn
/// one, where a strain of 1e-6 closes it.
constexpr double first_meshed_drop = 11.5;

/// That holds a pin against turning, and outweighs the error in the curvature of its faces.
constexpr double damping_of_loose_parts = 0.03;

} // namespace

ContactSystem::ContactSystem(Space &space, std::vector<Connection *> all_connections)
    : DiscreteSystem(space, std::move(all_connections)),
      present_tuning(space.model.domains.size()) {
  if (space.model.meshes_media() && space.model.mechanical)
    loose_parts.emplace(space, conditions, springs);
  add_drawn_media();
  if (space.model.meshes_media())
    add_meshed_media();
  else
    check_well_posed(space, conditions, springs, {});
  for (const auto &entry : radiation)
    add(*entry.second);
  if (space.model.has_friction())
    add(friction);
  if (has_loose_part())
    add(*loose_parts);
  for (const auto &[index, medium] : media)
    if (medium->domain.is_meshed && medium->domain.chose_stiffness && space.model.mechanical)
      present_tuning[index].stiffness_drop = first_meshed_drop;
  arrangement.has_slacks = meshed && space.model.mechanical;
  retune(present_tuning);
}

void ContactSystem::add_drawn_media() {
  const std::vector<Domain> &domains = space.model.domains;
  for (unsigned int index = 0; index < domains.size(); ++index) {
    if (!domains[index].is_medium() || domains[index].is_meshed)
      continue;
    DrawnMedium &medium = drawn.emplace_back(*this, index);
    add(medium, index);
    structure.push_back(&medium);
    media[index] = &medium;
    if (space.model.radiates)
      radiation[index] = &drawn_radiation.emplace_back(medium, *this);
    if (medium.domain.friction.law)
      friction.set_sites(index, place_sites_in(medium, *this));
  }
}

void ContactSystem::add_meshed_media() {
  for (MeshedMedium &medium : meshed.emplace(*this).all) {
    add(medium);
    media[medium.index] = &medium;
    if (space.model.radiates)
      radiation[medium.index] = &meshed_radiation.emplace_back(medium, space);
  }
  const auto mesh = std::make_shared<GapMesh>(*meshed->mesher->undeformed);
  mesh->damping = usual_damping();
  set_cells(mesh);
}

void ContactSystem::set_cells(const std::shared_ptr<const GapMesh> &mesh,
                              const SolvedGaps &before) {
  if (Joints joints = meshed->joints_of(*mesh); joints != checked_joints) {
    check_well_posed(space, conditions, springs, joints);
    checked_joints = std::move(joints);
  }
  meshed->mesh = mesh;
  for (MeshedMedium &medium : meshed->all) {
    medium.set_cells(mesh, before);
    if (medium.domain.friction.law)
      friction.set_sites(medium.index, place_sites_in(medium));
  }
  for (MeshedRadiation &term : meshed_radiation)
    term.place_exchanges();
}

double ContactSystem::usual_damping() const {
  return has_loose_part() ? damping_of_loose_parts : 0;
}

void ContactSystem::adopt(const Vector &x) {
  if (!meshed)
    return;
  for (MeshedMedium &medium : meshed->all)
    medium.adopt(x);
}

std::shared_ptr<GapMesh> ContactSystem::mesh_gaps(const Vector &x, const SolvedGaps &before) const {
  auto mesh = std::make_shared<GapMesh>(meshed->mesher->mesh(&x, before));
  mesh->damping = usual_damping();
  return mesh;
}

void ContactSystem::start_from(const Vector &x, const SolvedGaps &before) {
  if (arrangement.has_slacks)
    set_cells(mesh_gaps(x, before), before);
}

void ContactSystem::retune(const Tuning &new_tuning) {
  present_tuning = new_tuning;
  if (points.subdivide(present_tuning))
    for (DrawnMedium &medium : drawn) {
      medium.place_points();
      if (medium.domain.friction.law)
        friction.set_sites(medium.index, place_sites_in(medium, *this));
    }
  for (const auto &[index, medium] : media)
    if (medium->domain.is_meshed)
      medium->present = moduli(index);
  for (DrawnMedium &medium : drawn)
    medium.barrier.plan_stages(present_tuning[medium.index],
                               easy_stage_of(space.model, present_tuning));
}

double ContactSystem::stage_of(const Tuning &other) const {
  double stage = 0;
  for (const DrawnMedium &medium : drawn)
    stage = std::max(
        stage, medium.barrier.stage_of(medium.domain.tuned_moduli(other[medium.index]).stiffness));
  return stage;
}

bool ContactSystem::linearize(const Vector &x, const Relaxation &relaxation) {
  for (DrawnMedium &medium : drawn)
    medium.barrier.relax(relaxation);
  return DiscreteSystem::linearize(x, relaxation);
}

double ContactSystem::least_stress(double stage) const {
  double least = DiscreteSystem::least_stress(stage);
  for (const auto &[index, medium] : media)
    least = std::min(least, moduli(index).stiffness * std::pow(10, stage));
  return least;
}

bool ContactSystem::admits(const Vector &x) {
  const WithGhosts state(x);
  return std::all_of(drawn.begin(), drawn.end(),
                     [&](DrawnMedium &medium) { return medium.least_jacobian(x) > 0; });
}

double ContactSystem::safe_length(const Vector &x, const Vector &step) {
  const double length = DiscreteSystem::safe_length(x, step);
  if (!arrangement.has_slacks)
    return length;
  const GapMesher &mesher = *meshed->mesher;
  Vector end = x;
  end.add(length, step);
  const auto may_touch = [&](unsigned int kind, unsigned int other) {
    return mesher.media_by_kinds[kind][other] != no_index;
  };
  return length * share_before_collision(mesher.skin, may_touch, x, end);
}

std::optional<Vector> ContactSystem::bend(const Vector &x, const Vector &step,
                                          double length) const {
  return has_loose_part() ? loose_parts->bend({x, step, length}) : std::nullopt;
}

bool ContactSystem::blames_barrier(const Vector &x, const Vector &step) {
  Vector motion(space.partition);
  std::copy_n(step.begin(), arrangement.fields[displacement_field].end, motion.begin());
  const Vector forces = solids.derivative(WithGhosts(x).vector, WithGhosts(motion).vector);
  return forces * motion >= 0;
}

std::vector<bool> ContactSystem::focus(const Vector &x, const Vector &step) {
  std::vector<double> distortions(space.cells.size());
  for (DrawnMedium &medium : drawn)
    medium.measure_distortions({WithGhosts(x).vector, WithGhosts(step).vector}, distortions);
  const LocalZone zone(space, arrangement, distortions);
  focus_on(zone.cells);
  return zone.is_held;
}

void ContactSystem::focus_on(const std::vector<bool> &cells) {
  solids.focus_on(cells);
  for (DrawnMedium &medium : drawn)
    medium.focus_on(cells);
}

void ContactSystem::make_tangent_exact(const Vector &x) {
  friction.drop_predictions();
  bool is_steered = solids.drop_dampings();
  for (const DrawnMedium &medium : drawn)
    is_steered = is_steered || medium.barrier.is_weighted();
  is_steered = dealii::Utilities::MPI::logical_or(is_steered, space.communicator);
  if (is_steered)
    for (DrawnMedium &medium : drawn)
      medium.barrier.drop_weights();
  adopt(x);
  if (is_steered || meshed || friction.is_active())
    linearize(x, {});
  friction.hold_heat();
}

MediumForces ContactSystem::medium_forces(const Vector &state, unsigned int domain,
                                          const MediumModuli &moduli) {
  MediumForces forces = medium(domain).forces_with(state, moduli);
  if (radiation.count(domain) > 0)
    radiation[domain]->add_flows(state, forces);
  return forces;
}

Vector ContactSystem::forces_outside_cells(const Vector &state) {
  MediumForces sum{friction.forces(), {}};
  for (const DrawnRadiation &term : drawn_radiation)
    term.add_flows(state, sum);
  if (meshed)
    for (const MeshedMedium &medium : meshed->all)
      sum.nodal += medium_forces(state, medium.index, moduli(medium.index)).nodal;
  return sum.nodal;
}

std::vector<LooseCell> ContactSystem::loose_cells(const Vector &state) const {
  std::vector<LooseCell> cells;
  if (!meshed)
    return cells;
  for (const MeshedMedium &medium : meshed->all)
    for (const LooseCell &cell : medium.shown_cells(state))
      cells.push_back(cell);
  return cells;
}

} // namespace tertium
