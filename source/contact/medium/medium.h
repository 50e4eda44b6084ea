#pragma once

#include "contact/medium/medium_forces.h"
#include "model/model.h"
#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

class MediumSurface;

/// What a vector stands for, as it is read at the points of a medium. Only a meshed one tells these
/// apart: its cells have a shape of their own where the nodes are at rest, and a step also takes up
/// their slack.
enum class Reading { state, direction, step };

/// A third medium, drawn or meshed, as the rest of contact sees it. States come with their ghost
/// values, and every virtual function but has_slack() is collective.
class Medium {
public:
  virtual ~Medium() = default;

  /// Its steady forces and heat flows without friction and radiation, if it had these @p moduli.
  MediumForces forces_with(const Vector &state, const MediumModuli &moduli) {
    const MediumModuli own = std::exchange(present, moduli);
    MediumForces result = present_forces(state);
    present = own;
    return result;
  }

  /// Their derivative along a @p direction.
  virtual MediumForces change_of_forces(const Vector &state, const Vector &direction) = 0;

  virtual std::unique_ptr<const MediumSurface> surface(const Vector &state) const = 0;

  /// At the last linearized @p state.
  virtual double stored_energy(const Vector &state) = 0;

  /// Over all its points, and at most 1.
  virtual double least_jacobian(const Vector &state) = 0;

  /// The least J around each vertex of its @p surface.
  virtual std::vector<double> jacobians_on(const MediumSurface &surface, const Vector &state) = 0;

  /// Whether its cells have yet to close up to the nodes, on any rank.
  virtual bool has_slack() const { return false; }

  /// Whether the parts start so close that a conductance acts with no load.
  bool is_resting() const { return domain.chose_stiffness && least_gap <= resting_gap; }

  /// What multiplies its law for the #present moduli.
  double law_scale() const { return present.stiffness / domain.material.moduli.shear; }

  const unsigned int index; ///< Among the domains.
  const Domain &domain;
  const double exponent; ///< The m with which its stress grows as J^-m.
  MediumModuli present;  ///< Those with which it is linearized.

  /// The least initial gap, where it is measured; else infinite.
  double least_gap = std::numeric_limits<double>::infinity();
  bool has_opposite_faces = true; ///< At the start. If not, #least_gap is made up.

protected:
  Medium(const Model &model, unsigned int index)
      : index(index), domain(model.domains[index]),
        exponent(barrier_exponent(*domain.material.law, domain.material.reference_temperature)),
        present(domain.tuned_moduli({})), resting_gap(model.resting_gap) {}

  virtual MediumForces present_forces(const Vector &state) = 0;

private:
  const double resting_gap;
};

} // namespace tertium
