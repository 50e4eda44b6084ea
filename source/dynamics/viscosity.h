#pragma once

#include "discretization/assembly/quadrature_points.h"
#include "dynamics/motion.h"
#include "terms/equation_term.h"

namespace tertium {

/// Rayleigh's damping in proportion to the stiffness, as the stress S = β ℂ : Ė. ℂ has the solid's
/// initial moduli. Green's strain E does not feel a rotation, so that is not damped.
class Viscosity final : public BodyTerm {
public:
  /// Each substep goes on from the @p last rates.
  Viscosity(const Space &space, const QuadraturePoints &points, const Rates &last);

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double energy(const Step &step, const Vector &end) override;
  void add_applied(Vector & /*forces*/) const override {}

  /// Against the motion of the nodes, at the last iterate.
  const Vector &resistance() const { return sums.value; }

private:
  /// Sets the kernel up for a cell, and returns Green's strain in a @p state at each point.
  const std::vector<Matrix3> &strains_in(unsigned int cell, const Vector &state);

  const Space &space;
  const QuadraturePoints &points;
  const Rates &last;
  CellKernel kernel;
  std::vector<Matrix3> strains;

  // Ė = rate_factor (E − origin), by the backward difference formula.
  double rate_factor = 0;
  std::map<unsigned int, std::vector<Matrix3>> origins; // by damped cell and point
  Residual sums;
};

} // namespace tertium
