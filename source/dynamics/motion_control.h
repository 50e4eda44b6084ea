#pragma once

#include "check/nodal_actions.h"
#include "dynamics/inertia.h"
#include "dynamics/motion_error.h"
#include "dynamics/motion_ledger.h"
#include "dynamics/viscosity.h"
#include "solver/stepping/solution_history.h"

namespace tertium {

/// Gives a system its inertia and damping, and judges its substeps. Every call is collective, but
/// for those that only look something up.
class MotionControl {
public:
  /// It goes on from the @p motion, or begins one, and keeps that up to date. The @p system must be
  /// linearized at the last solution in the @p history, if that has one. It is of no further use
  /// once this is gone.
  MotionControl(ContactSystem &system, const StepSettings &settings, const SolutionHistory &history,
                std::optional<Motion> &motion);

  WaveTimes wave_times() const { return waves.quickest; }
  double time_to_impact() const { return last.books.time_to_impact; }

  /// Whether a free part is so stiff against its mass that a residual hardly shows how it flies.
  bool hides_flight(const Instant &instant) const;

  /// A first guess at the solution of the system's present @p instant.
  Vector predict(const Instant &instant) const;

  /// That of the substep to a solution @p x, as in SubstepError.
  double error(const Instant &instant, const Vector &x) const;

  /// Whether the media take up so little energy in that solution that their error needs no
  /// estimate. The first force across them always does, since it sets the @p peak_force.
  bool hardly_feels_media(const Vector &x, double peak_force) const;

  /// Enters that substep in the books, with the @p actions in its solution. If it gains energy,
  /// this returns the share of the backward Euler formula that it must be tried again with.
  std::optional<double> check(const Instant &instant, const Vector &x, const NodalActions &actions);

  /// The substep that was checked last is taken.
  void commit() { last = std::move(next); }

  /// Of a support that has jumped. Else empty.
  const std::string &warning() const { return first_warning; }

private:
  void begin_motion();

  /// The energy of vibrations that roundoff and the media's errors could cause.
  double noise_in(const StressTotals &stresses) const;

  void keep_peaks(const Vector &x);
  void look_ahead(const Instant &instant);
  void note_jumps(const Instant &instant);

  ContactSystem &system;
  const Space &space;
  const StepSettings &settings;
  const SolutionHistory &history;
  const bool is_new;
  Motion &last;
  Motion next;
  Inertia inertia{space, last};
  Viscosity viscosity{space, system.points, last.rates};
  const MovingBodies bodies{space, system.conditions, inertia.mass};
  const WaveResolution waves{space, system.conditions};
  std::string first_warning;
};

} // namespace tertium
