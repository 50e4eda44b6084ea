#pragma once

#include "solver/tangent.h"
#include "solver/ties.h"

#include <array>
#include <functional>
#include <optional>
#include <string>

namespace tertium {

/// How the unknowns are arranged. Each rank owns a run of each field.
struct SystemLayout {
  Partition partition;
  std::array<Range, n_fields> fields;
  std::vector<bool> prescribed; ///< For owned and ghost entries. It includes the ties' followers.
  Ties ties;

  /// Whether the tangent's block of the first two fields is, and that of the third.
  bool is_symmetric = true;

  /// Whether the heat capacity may have peaks, which a full step in the temperature would leap.
  bool has_varying_capacity = false;

  /// Whether a solid may turn far stiffer within a step, as where it stops flowing.
  bool has_kinks = false;

  unsigned int components = 1;     ///< Of the displacement, which is stored node by node.
  unsigned int n_rigid_modes = 0;  ///< Modes of the displacement that cost no energy,
  std::vector<double> rigid_modes; ///< one after the other.

  /// With quadratic cells, how each owned node's displacement lies between those of the vertices.
  /// The links join first components, and a vertex has none.
  std::vector<Ties::Link> between_vertices;
  bool is_quadratic = false;

  /// Owned and ghost entries of the displacement that can become very stiff or very soft in the
  /// stored matrix.
  std::vector<unsigned int> irregular_zone;

  /// For each owned entry of the displacement, whether only very soft material holds it. Norms
  /// count these with the auxiliary field, where the stiff material cannot hide them. May be empty.
  std::vector<bool> is_soft;

  /// The field that an owned row of @p field is measured with.
  std::size_t measured_with(std::size_t field, unsigned int row) const {
    return row < is_soft.size() && is_soft[row] ? std::size_t{auxiliary_field} : field;
  }

  /// The highest value of the temperature less the lowest. Collective.
  double diffusive_spread(const Vector &x) const;

  Range energetic() const { return {0, fields[auxiliary_field].end}; }
  MPI_Comm communicator() const { return partition->get_mpi_communicator(); }
};

/// When the loads are taken, and how the temperature's rate is formed.
struct Instant {
  double time = 0;

  /// The share of the loads at time 0 that is held back, so that they too come on gradually.
  double shortfall = 0;

  double rate_factor = 0; ///< The rate is rate_factor · (x − rate_origin); 0 if steady.
  const Vector *rate_origin = nullptr;

  double step = 0;               ///< The length of the substep that ends here.
  const Vector *start = nullptr; ///< The solution that it starts from; null for the initial state.
  bool is_committed = false;     ///< That substep has been taken already.

  /// The rate's origin lies beyond #start by this share of the change over the substep before.
  double rate_memory = 0;

  bool lumps_capacity = false;
};

/// Changes that make the problem easier while Newton's method is far from a solution.
struct Relaxation {
  double stage = 0; ///< The decades by which the barrier in the energy is raised.
  double shift = 0; ///< Adds a Laplacian to the tangent; about 1 makes it positive definite.
};

struct Residual {
  Vector value;     ///< Prescribed entries included: there it is the reaction.
  Vector magnitude; ///< The sum of the absolute values of each entry's contributions.
};

/// What forces with no energy add along one step, where the trapezoidal rule would not do.
struct LineWork {
  double slope = 0;                 ///< Besides that of the residual.
  std::function<double(double)> at; ///< By the length. Collective; may be empty.
};

/// How a substep's temperature has left the bounds that its loads allow.
struct Overshoot {
  std::array<double, 2> bounds{}; ///< For the next substep.

  // These are set if it has.
  double excess = 0;
  double crossing_time = 0; ///< In which heat crosses the cells there.
  std::string place;
};

/// How followers leave their ties after a step, so that the barrier need not shorten it.
struct Slacks {
  Vector moves;
  std::size_t count = 0;

  /// The least stiffness of the structure over that of the barrier at such a follower.
  double softness = 1;
};

/// A problem for Newton's method. Every call is collective. Vectors arrive without ghost values.
/// The tangent, the residual and prescribe() are in the reduced variables y of the layout's Ties.
class NonlinearSystem {
public:
  virtual ~NonlinearSystem() = default;

  virtual const SystemLayout &layout() const = 0;
  virtual const Tangent &tangent() const = 0;
  virtual const Residual &residual() const = 0;

  /// Adds the part of the residual's derivative that tangent() leaves out, times @p y. That keeps
  /// the stored matrix symmetric, for the preconditioners.
  virtual void add_coupling(const Vector & /*y*/, Vector & /*product*/) const {}

  /// The whole derivative times @p y.
  void multiply(const Vector &y, Vector &product) const {
    tangent().multiply(tangent().stored.rows(), y, product);
    add_coupling(y, product);
  }

  /// For a @p step from the last linearized state.
  virtual LineWork work_along(const Vector & /*step*/) { return {}; }

  /// The unloaded state.
  virtual const Vector &initial_state() const = 0;

  /// Starts a solve: sets the loads and forgets earlier steps.
  virtual void set_instant(const Instant &instant) = 0;

  /// Makes the last linearized state the one that later instants go on from.
  virtual void commit() = 0;

  /// The relative error that the substep to the last linearized state leaves in the history.
  virtual double history_error() { return 0; }

  /// A range of the temperature that the last linearized state is soon to bring about, or 0.
  virtual double expected_warming() const { return 0; }

  /// Of the last linearized state @p x. Without @p bounds, those of the start hold.
  virtual Overshoot find_overshoot(const Vector & /*x*/,
                                   const std::optional<std::array<double, 2>> & /*bounds*/) const {
    return {};
  }

  /// Overwrites the prescribed entries of @p y.
  virtual void prescribe(Vector &y) const = 0;

  /// The stage at which the problem is easy.
  virtual double easy_stage() const = 0;

  /// Whether @p x lies on the right side of the barrier.
  virtual bool admits(const Vector &x) = 0;

  /// Computes residual() and tangent(). False if @p x is inadmissible or they are not finite.
  virtual bool linearize(const Vector &x, const Relaxation &relaxation) = 0;

  /// The longest part of @p step, up to 1, that keeps well clear of the barrier.
  virtual double safe_length(const Vector &x, const Vector &step) = 0;

  /// Narrows linearize(), energy() and the steps to the places that @p step from @p x distorts
  /// most. Returns which unknowns must then be held, or nothing if it has not narrowed them.
  virtual std::vector<bool> focus(const Vector & /*x*/, const Vector & /*step*/) { return {}; }

  /// Undoes that. It does not communicate.
  virtual void end_focus() {}

  /// Whether the whole barrier can be kept clear of by Slacks.
  virtual bool has_slacks() const { return false; }

  /// safe_length() with those.
  virtual double slack_length(const Vector & /*x*/, const Vector & /*step*/) { return 0; }

  /// Those for @p step, if the barrier then goes to @p stage. The next take_step() must be that
  /// one, unless there are none.
  virtual Slacks plan_slacks(const Vector & /*x*/, const Vector & /*step*/, double /*stage*/) {
    return {};
  }

  /// The energy at @p trial, plus the work against all other forces since the linearization at
  /// @p x. Infinite if @p trial is inadmissible.
  virtual double energy(const Vector &x, const Vector &trial) = 0;

  /// The same without the tied cells.
  virtual double energy_of_solids(const Vector &x, const Vector &trial) { return energy(x, trial); }

  /// The roundoff in energy().
  virtual double energy_noise() const = 0;

  /// Tells the system that @p length times @p step is taken, so that it can adapt its next tangent.
  /// Returns a measure of the change in the tangent, which is small against 1 if it changes little.
  virtual double take_step(const Vector &x, const Vector &step, double length) = 0;

  /// For each field, the size below which its values are lost in roundoff, over the machine
  /// epsilon.
  virtual std::array<double, n_fields> roundoff_scales(const Vector &x) const = 0;

  /// Whether a shifted @p step from @p x is put down to the barrier's material, and not to a
  /// buckling of the structure itself.
  virtual bool blames_barrier(const Vector &x, const Vector &step) = 0;

  /// Says where the last linearized state is closest to the barrier.
  virtual std::string describe_weakest_point() const = 0;
};

/// Ends a focus as it goes out of scope.
struct FocusGuard {
  explicit FocusGuard(NonlinearSystem &system) : system(system) {}
  ~FocusGuard() { system.end_focus(); }
  FocusGuard(const FocusGuard &) = delete;
  FocusGuard &operator=(const FocusGuard &) = delete;

  NonlinearSystem &system;
};

} // namespace tertium
