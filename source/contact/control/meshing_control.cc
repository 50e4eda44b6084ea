#include "contact/control/meshing_control.h"

#include "base/text.h"
#include "contact/estimate/state_scales.h"

namespace tertium {
namespace {

/// The misfit of a solution that only friction remembers.
constexpr double rough_misfit = 0.05;

/// A substep that is remembered but not reported may have this many times the tolerance.
constexpr double unreported_allowance = 3;

/// Meshing goes on while it lowers the misfit to this share within this many solutions.
constexpr double useful_gain = 0.5;
constexpr std::size_t patience = 3;
constexpr unsigned int most_meshings = 16;

/// A solution is not meshed again if that could change its misfit by this share of the tolerance
/// only.
constexpr double negligible_drift = 0.1;

/// A force below this share of the largest so far need not be placed well.
constexpr double minor_force = 0.1;

/// In faces: the mean slip of the loaded cells that is worth a new meshing, and the motion of any
/// node or cell that is. The first doubles after a meshing that leaves more than the third share.
constexpr double first_least_slip = 1e-4;
constexpr double longest_travel = 0.3;
constexpr double contraction = 0.7;

/// There a meshing costs as much as an iteration.
constexpr double first_least_slip_in_3d = 3e-3;

/// The damping changes by the factor if this share of one meshing's slip recurs in the next.
constexpr double lasting_slip = 0.5;
constexpr double damping_factor = 4;
constexpr double least_raised_damping = 0.1;

/// With more, the meshing could stand still short of the solution.
constexpr double greatest_damping = 10;

/// That of the cells since their meshing, in faces.
struct Slip {
  double mean = 0; // by their forces
  double largest = 0;
  std::vector<Vector3> of_cells; // this rank's, as lengths
};

Slip slip_of(const SolvedGaps &solved, const Vector &x) {
  const SkinPart &skin = *solved.mesh->skin;
  const Positions positions = skin.positions(&x);
  Slip slip;
  double force = 0;
  for (std::size_t index = 0; index < solved.states.size(); ++index) {
    const GapCell &cell = solved.mesh->cells[index];
    const double own =
        slip.of_cells.emplace_back(cell.slip(cell.shape(positions))).norm() / cell.size;
    const double load = std::max(0.0, solved.states[index].force);
    force += load;
    slip.mean += load * own;
    slip.largest = std::max(slip.largest, own);
  }
  sum_over_ranks(skin.frame.communicator, force, slip.mean);
  slip.mean = force > 0 ? slip.mean / force : 0;
  slip.largest = dealii::Utilities::MPI::max(slip.largest, skin.frame.communicator);
  return slip;
}

/// That of any node since it had the @p earlier positions, over the size of its faces or, if that
/// is less, over a @p length.
double furthest_move(const SkinPart &skin, const Positions &earlier, const Positions &positions,
                     double length = std::numeric_limits<double>::infinity()) {
  double travel = 0;
  for (const SkinFace &face : skin.faces)
    for (const unsigned int node : face.nodes)
      travel =
          std::max(travel, (positions[node] - earlier[node]).norm() / std::min(length, face.size));
  return dealii::Utilities::MPI::max(travel, skin.frame.communicator);
}

} // namespace

MeshingControl::MeshingControl(ContactSystem &system, const Bodies &solids,
                               const TuningHistory &tuning, Progress &progress)
    : system(system), solids(solids), tuning(tuning), progress(progress) {}

void MeshingControl::begin(const Vector &x, bool is_reported) {
  if (!is_active())
    return;
  meshed_for = system.meshed->skin->home->positions(&x);
  const Model &model = system.space.model;
  tolerance = is_reported ? model.contact_tolerance
              : model.transient || model.has_inertia || model.keeps_variables()
                  ? unreported_allowance * model.contact_tolerance
                  : std::max(rough_misfit, model.contact_tolerance);
  errors.clear();
  least_slip = model.dimension() == 2 ? first_least_slip : first_least_slip_in_3d;
  last_slip = std::numeric_limits<double>::infinity();
  earlier_slip.clear();
}

void MeshingControl::restore(const SolvedGaps &saved) {
  if (is_active())
    system.set_cells(saved.mesh, saved);
}

std::shared_ptr<GapMesh> MeshingControl::mesh_for(const Vector &x, const SolvedGaps &solved) const {
  try {
    return system.mesh_gaps(x, solved);
  } catch (const RunError &error) {
    throw MeshingFailure(error.what());
  }
}

std::optional<double> MeshingControl::next_damping(const SolvedGaps &solved, const Vector &x) {
  const Slip slip = slip_of(solved, x);
  const std::vector<std::optional<Vector3>> earlier =
      look_up(system.space.communicator, std::exchange(earlier_slip, {}), solved.mesh->keys());
  double along = 0, before = 0;
  for (std::size_t index = 0; index < solved.states.size(); ++index)
    if (const double force = solved.states[index].force; force > 0) {
      earlier_slip.emplace_back(solved.mesh->cells[index].key, slip.of_cells[index]);
      along += force * (slip.of_cells[index] * earlier[index].value_or(Vector3()));
      before += force * earlier[index].value_or(Vector3()).norm_square();
    }
  sum_over_ranks(system.space.communicator, along, before);
  const double damping = solved.mesh->damping;
  if (before == 0)
    return std::nullopt;

  // A smooth round part would spin on with the ripple of its faces, and each slip is a misfit. So
  // the damping is as high as its force allows.
  const double used_tolerance = damping * slip.mean / system.space.model.contact_tolerance;
  if (damping > 0 && damping_factor * used_tolerance < 1)
    return std::min(damping_factor * damping, greatest_damping);
  if (along < -lasting_slip * before)
    return std::clamp(damping_factor * damping, least_raised_damping, greatest_damping);
  return along > lasting_slip * before && used_tolerance > 1 ? damping / damping_factor : damping;
}

void MeshingControl::renew(const std::shared_ptr<GapMesh> &mesh, const SolvedGaps &solved,
                           const Vector &x) {
  mesh->damping = next_damping(solved, x).value_or(mesh->damping);
  try {
    system.set_cells(mesh, solved);
  } catch (const InputError &error) {
    throw MeshingFailure(std::string("The medium cannot be meshed so that it holds all parts. ") +
                         error.what());
  }
  meshed_for = system.meshed->skin->home->positions(&x);
}

void MeshingControl::follow(const Vector &x) {
  if (!is_active())
    return;
  const Progress::Timer timer(progress, "Meshing");
  const SolvedGaps solved = system.meshed->solved();
  const SkinPart &skin = *system.meshed->skin->home;
  const Positions positions = skin.positions(&x);
  const double travel = furthest_move(skin, meshed_for, positions);
  const Slip slip = slip_of(solved, x);
  const bool has_slid = slip.mean > least_slip || slip.largest > longest_travel;
  if (!has_slid && travel <= longest_travel)
    return;
  const std::shared_ptr<GapMesh> fresh = mesh_for(x, solved);
  meshed_for = positions;
  if (!has_slid &&
      !dealii::Utilities::MPI::logical_or(solved.cells_like(*fresh).size() < fresh->cells.size(),
                                          system.space.communicator))
    return;
  if (slip.mean > 0 && slip.mean > contraction * std::exchange(last_slip, slip.mean))
    least_slip = std::min(longest_travel, 2 * least_slip);
  progress.detail(formatted("meshing: %u cells, slip %.1e", fresh->n_global_cells(), slip.mean));
  renew(fresh, solved, x);
}

bool MeshingControl::is_as_confirmed(const Vector &solution) {
  if (confirmed.cells.lock() != cells() || confirmed.revision != system.revision() ||
      confirmed.tuning != system.tuning())
    return false;
  // Both sides of a gap may have moved, and the damping drags in proportion to the slip.
  const SkinPart &skin = *system.meshed->skin->home;
  const double motion = furthest_move(skin, confirmed.positions, skin.positions(&solution),
                                      confirmed.misfit.compression);
  drift = 2 * (1 + cells()->damping) * motion;
  return drift < std::min(negligible_drift * tolerance, tolerance - confirmed.misfit.error);
}

bool MeshingControl::confirm(const Vector &solution) {
  if (!is_active())
    return true;
  const Progress::Timer timer(progress, "Meshing");
  if (is_as_confirmed(solution))
    return true;
  const SolvedGaps solved = system.meshed->solved();
  const std::shared_ptr<GapMesh> fresh = mesh_for(solution, solved);
  const StateScales scales = measure_scales(system, solids, solution);
  const Misfit misfit =
      measure_misfit(solved, *fresh, solution,
                     {scales.elastic_work, scales.motion, minor_force * tuning.peak_force,
                      system.space.model.thermal});
  progress.detail(
      formatted("meshing: %u cells, misfit %.1e", fresh->n_global_cells(), misfit.error));

  const std::size_t count = errors.size();
  const bool has_stalled =
      count >= most_meshings || (count > 2 * patience && misfit.error < rough_misfit &&
                                 misfit.error > useful_gain * errors[count - patience]);
  const bool joins_others =
      system.meshed->joints_of(*fresh) != system.meshed->joints_of(*solved.mesh);
  if ((misfit.error > tolerance || joins_others) && !has_stalled) {
    errors.push_back(misfit.error);
    renew(fresh, solved, solution);
    return false;
  }
  if (misfit.error > std::max(tolerance, rough_misfit))
    throw MeshingFailure("The surfaces slide on with each meshing, most of all at " +
                         point_text(Point3(misfit.place), system.space.dimension) +
                         " of the undeformed mesh. Support the parts that only the medium holds.");
  confirmed = {misfit, cells(), system.revision(), system.tuning(),
               system.meshed->skin->home->positions(&solution)};
  drift = 0;
  return true;
}

void MeshingControl::add_misfit(Assessment &assessment) const {
  for (const auto &[medium, measured] : confirmed.misfit.errors) {
    const double error = measured + drift;
    MediumError &own = assessment.media[medium];
    own.from_meshing = error;
    if (error > own.total) {
      own.total = error;
      own.place = confirmed.misfit.place;
    }
  }
}

} // namespace tertium
