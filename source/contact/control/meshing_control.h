#pragma once

#include "contact/control/misfit.h"
#include "contact/control/modulus_choice.h"
#include "solver/stepping/solution_history.h"

namespace tertium {

/// The media cannot be meshed to fit. A shorter substep may avoid it.
struct MeshingFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Keeps the cells of the `Between` media joined to what lies opposite, as Newton's method moves
/// the parts. With no such media it does nothing. Every call is collective.
class MeshingControl {
public:
  MeshingControl(ContactSystem &system, const Bodies &solids, const TuningHistory &tuning,
                 Progress &progress);

  bool is_active() const { return system.layout().has_slacks; }

  /// Begins a solve. The cells fit the state @p x.
  void begin(const Vector &x, bool is_reported);

  /// Meshes anew for an iterate, if the parts have slid since the last meshing. Throws
  /// MeshingFailure.
  void follow(const Vector &x);

  /// Whether the cells fit a @p solution, at which the system is linearized. If not, they are
  /// replaced. Throws MeshingFailure.
  bool confirm(const Vector &solution);

  /// Adds the misfit of the last solution that was confirmed.
  void add_misfit(Assessment &assessment) const;

  /// Null if there are none.
  std::shared_ptr<const GapMesh> cells() const {
    return is_active() ? system.meshed->mesh : nullptr;
  }

  /// The cells with their forces, and the way back to those.
  SolvedGaps save() const { return is_active() ? system.meshed->solved() : SolvedGaps(); }
  void restore(const SolvedGaps &saved);

private:
  std::shared_ptr<GapMesh> mesh_for(const Vector &x, const SolvedGaps &solved) const;
  void renew(const std::shared_ptr<GapMesh> &mesh, const SolvedGaps &solved, const Vector &x);

  /// Whether the @p solution is too near the last confirmed one for the cells to have stopped
  /// fitting.
  bool is_as_confirmed(const Vector &solution);

  /// More where the cells swing to and fro between meshings, and less where they slide on. None
  /// until that is known.
  std::optional<double> next_damping(const SolvedGaps &solved, const Vector &x);

  ContactSystem &system;
  const Bodies &solids;
  const TuningHistory &tuning;
  Progress &progress;

  /// The last solution that the cells were found to fit.
  struct Confirmed {
    Misfit misfit;
    std::weak_ptr<const GapMesh> cells;
    std::size_t revision = 0; // of the system
    Tuning tuning;
    Positions positions; // of the home skin
  } confirmed;
  double drift = 0; // what the motion since may have added to its misfit

  // Of the solve under way.
  double tolerance = 0;
  Positions meshed_for;       // of the home skin
  double least_slip = 0;      // in faces, that is worth a new meshing
  double last_slip = 0;       // that has led to one
  std::vector<double> errors; // of the solutions that were meshed anew
  std::vector<std::pair<GapCell::Key, Vector3>>
      earlier_slip; // of the cells that were last replaced
};

} // namespace tertium
