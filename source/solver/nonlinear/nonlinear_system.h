#pragma once

#include "solver/linear/tangent.h"
#include "solver/system_layout.h"

#include <optional>

namespace tertium {

/// Changes that make the problem easier while Newton's method is far from a solution.
struct Relaxation {
  double stage = 0; ///< The decades by which the barrier in the energy is raised.
  double shift = 0; ///< Adds a Laplacian to the tangent; about 1 makes it positive definite.
};

struct Residual {
  Vector value;     ///< Prescribed entries included: there it is the reaction.
  Vector magnitude; ///< The sum of the absolute values of each entry's contributions.
};

/// A problem for Newton's method. Every call is collective. Vectors arrive without ghost values.
/// The tangent, the residual and prescribe() are in the reduced variables y of the layout's Ties.
/// A step always starts at the last linearized state @p x.
class NonlinearSystem {
public:
  virtual ~NonlinearSystem() = default;

  virtual const SystemLayout &layout() const = 0;
  virtual const Tangent &tangent() const = 0;
  virtual const Residual &residual() const = 0;

  /// Overwrites the prescribed entries of @p y.
  virtual void prescribe(Vector &y) const = 0;

  /// Computes residual() and tangent(). False if @p x is inadmissible or they are not finite.
  virtual bool linearize(const Vector &x, const Relaxation &relaxation) = 0;

  /// Adds the part of the residual's derivative that tangent() leaves out, times @p y. That keeps
  /// the tangent symmetric, for the preconditioners.
  virtual void add_remainder(const Vector & /*y*/, Vector & /*product*/) const {}

  /// The whole derivative times @p y.
  void multiply(const Vector &y, Vector &product) const {
    tangent().multiply(tangent().stored.rows(), y, product);
    add_remainder(y, product);
  }

  /// The system may have further unknowns, which it eliminates itself. This adds the change of the
  /// residual as those move on to balance, with all others held. False if they need not move.
  virtual bool add_pending(Vector & /*change*/) const { return false; }

  /// The longest part of @p step, up to 1, that keeps well clear of the barrier.
  virtual double safe_length(const Vector &x, const Vector &step) = 0;

  /// The energy at @p length along @p step, plus the work against all other forces since @p x. The
  /// temperature takes the whole step. Infinite if that state is inadmissible.
  virtual double energy(const Vector &x, const Vector &step, double length) = 0;

  /// The roundoff in energy().
  virtual double energy_noise() const = 0;

  /// Tells the system that @p length times @p step is taken, so that it can adapt its next tangent.
  /// Returns a measure of the change in the tangent, which is small against 1 if it changes little.
  virtual double take_step(const Vector &x, const Vector &step, double length) = 0;

  /// What to add to the end of that step, so that parts which it turns go along an arc and not
  /// along its tangent. None if that is nothing.
  virtual std::optional<Vector> bend(const Vector & /*x*/, const Vector & /*step*/,
                                     double /*length*/) const {
    return std::nullopt;
  }

  /// For each field, the size below which its values are lost in roundoff, over the machine
  /// epsilon.
  virtual std::array<double, n_fields> roundoff_scales(const Vector &x) const = 0;

  // The rest is for a system with a barrier.

  /// The stage at which the problem is easy.
  virtual double easy_stage() const { return 0; }

  /// With slacks, there is no energy to descend on. This is how far to follow @p step instead, or 0
  /// if it leads uphill.
  virtual double slack_length(const Vector & /*x*/, const Vector & /*step*/, bool /*is_shifted*/) {
    return 0;
  }

  /// Whether a shifted @p step is put down to the barrier, and not to a buckling of the structure.
  virtual bool blames_barrier(const Vector & /*x*/, const Vector & /*step*/) { return false; }

  /// Narrows linearize(), energy() and the steps to the places that @p step distorts most. Returns
  /// which unknowns must then be held, or nothing if it has not narrowed them.
  virtual std::vector<bool> focus(const Vector & /*x*/, const Vector & /*step*/) { return {}; }

  /// Undoes that. It does not communicate.
  virtual void end_focus() {}
};

} // namespace tertium
