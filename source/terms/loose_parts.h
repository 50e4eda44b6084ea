#pragma once

#include "discretization/constraints/bodies.h"
#include "terms/equation_term.h"

namespace tertium {

/// Lets Newton's method move the parts that no support holds, by pseudo-transient continuation.
/// Each gets a viscous drag in the tangent alone, with which its unbalanced forces move it no
/// further than a step can be trusted. That vanishes with them, so no solution depends on it. The
/// term must come last.
class LooseParts final : public EquationTerm {
public:
  /// Collective.
  LooseParts(const Space &space, const Conditions &conditions, const std::vector<Spring> &springs);

  bool exist() const { return bodies.has_loose_part(); }

  /// As in NonlinearSystem, for the parts that swing on a hinge. On the tangent they would be
  /// stretched far more than by their loads, and that stress would hold them back. A part that is
  /// wholly loose needs such a brake. Collective.
  std::optional<Vector> bend(const Step &step) const;

  void begin(const Instant &instant) override;

  /// False once a part has gone so far that nothing will stop it.
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double safe_length(const Step &step) override;
  double take_step(const Step &step) override;
  WeakestPoint weakest_point() const override {
    return {WeakestPoint().jacobian, no_index, {}, fault};
  }

private:
  struct Part {
    double last_move = 0;
    double travel = 0; // in this solve
  };

  /// The mean of some vectors over the nodes of a part, and that of their moments over its radius
  /// of gyration.
  struct Mean {
    double size() const { return mean.norm() + moment.norm(); }

    Vector3 mean, moment;
    double radius = 0, n_nodes = 0;
  };

  /// Calls visit(body, node) for the owned nodes of the loose parts.
  template <typename Visit>
  void for_each_node(const Visit &visit) const;

  std::vector<Mean> add_up(const Vector &state, const Vector &values) const;

  const Space &space;
  const Bodies bodies;
  std::vector<Part> parts; // by body
  std::string fault;
};

} // namespace tertium
