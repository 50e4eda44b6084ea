#pragma once

#include "discretization/assembly/tangent_matrix.h"
#include "solver/nonlinear/nonlinear_system.h"
#include "solver/stepping/instant.h"

namespace tertium {

/// A state that Newton's method linearizes at.
struct Iterate {
  const Vector &state;

  /// A material adds this times a Laplacian to its tangent, in proportion to its stress plus
  /// #least_stress.
  double shift = 0, least_stress = 0;
};

/// A step from the last iterate, of which #length is taken or tried.
struct Step {
  const Vector &from, &motion;
  double length = 1;
};

/// Receives a node, a component and a share of a load on it. Only for the nodes that this rank
/// owns are the shares complete.
using LoadSink = std::function<void(const Node &, unsigned int, double)>;

/// Adds the shares of the owned nodes to @p sums.
inline LoadSink sink_into(const Space &space, Vector &sums) {
  return [&space, &sums](const Node &node, unsigned int component, double share) {
    if (space.owns(node))
      sums.local_element(space.dof(node, component)) += share;
  };
}

/// Where a term was closest to giving way at the last iterate, on this rank.
struct WeakestPoint {
  double jacobian = std::numeric_limits<double>::max();
  unsigned int domain = no_index;
  Point3 position;

  /// Which constant has last left its range in this solve, and where. Empty if none has.
  std::string fault;
};

/// Anything that adds to the equations: solids, media, loads, friction, radiation, or a user's
/// terms. Every call is collective, and what it returns is this rank's share. Vectors come with
/// their ghost values and are not reduced by the ties. A term adds to the rows that this rank owns.
///
/// A term may have unknowns of its own, which belong to no node. It eliminates them from its
/// tangent, and moves them along with each Step.
class EquationTerm {
public:
  virtual ~EquationTerm() = default;

  /// Starts a solve.
  virtual void begin(const Instant & /*instant*/) {}

  /// Adds its forces and heat flows, and their derivative. False if the state is inadmissible.
  virtual bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) = 0;

  /// Whether it has left a part of that derivative out, to keep the tangent symmetric. The second
  /// adds that part times a @p direction.
  virtual bool has_remainder() const { return false; }
  virtual void add_remainder(const Vector & /*direction*/, Vector & /*forces*/) const {}

  /// Adds the change of its forces as its own unknowns move on to balance, with the nodes held.
  /// False, on all ranks, if they need not move.
  virtual bool add_pending(Vector & /*forces*/) const { return false; }

  /// Its energy at the @p end of a @p step, or else the work against it since the start of that.
  /// Infinite if the end is inadmissible.
  virtual double energy(const Step & /*step*/, const Vector & /*end*/) { return 0; }

  /// The longest share of the whole motion, up to 1, that keeps well clear of inadmissible states.
  virtual double safe_length(const Step & /*step*/) { return 1; }

  /// The step is taken. Returns the relative change of its tangent that it had not foreseen.
  virtual double take_step(const Step & /*step*/) { return 0; }

  /// Makes the last iterate the state that later substeps go on from.
  virtual void commit() {}

  virtual WeakestPoint weakest_point() const { return {}; }
};

/// A term with a true energy that acts throughout the solids, besides their stresses and loads.
class BodyTerm : public EquationTerm {
public:
  /// Adds what it applies to the owned nodes at the last iterate, unless that cancels on each body.
  /// It does not communicate.
  virtual void add_applied(Vector &forces) const = 0;

  /// The most energy that it has held from one substep to the next, on all ranks.
  virtual double peak_energy() const { return 0; }
};

/// This rank's share of the work of forces that go from @p before to @p after along a @p step, by
/// the trapezoidal rule.
inline double work_along(const Space &space, const Step &step, const Vector &before,
                         const Vector &after) {
  double work = 0;
  for (unsigned int row = 0; row < space.owned_ranges[auxiliary_field].end; ++row)
    work += (before.local_element(row) + after.local_element(row)) * step.motion.local_element(row);
  return step.length / 2 * work;
}

} // namespace tertium
