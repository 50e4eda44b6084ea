#pragma once

#include "discretization/assembly/cell_kernel.h"
#include "discretization/assembly/quadrature_points.h"
#include "discretization/assembly/steering.h"
#include "discretization/strain_bound.h"

namespace tertium {

/// Treats the media as the barrier of an interior-point method: raises it in stages, keeps steps
/// away from J = 0, and weights the tangent as a primal-dual method does.
class Barrier {
public:
  Barrier(const Space &space, const QuadraturePoints &points);

  const Steering &steering() const { return present; }

  /// Makes the moduli of @p tuning those of stage 0.
  void plan_stages(const Tuning &tuning);

  /// The stage at which a medium has this γ.
  double stage_of(double stiffness, unsigned int medium) const;

  /// The m with which a domain's stress grows as J^-m.
  double exponent(unsigned int domain) const { return exponents[domain]; }

  /// The decades between the present γ and one at which contact is easy.
  double easy_stage() const { return top_stage; }

  /// Sets the moduli and the shift.
  void relax(const Relaxation &relaxation);

  /// Goes back to the exact tangent, for a new solve.
  void reset();

  /// The same for the points alone, as after they have moved.
  void reset_points();

  /// Makes the next tangent exact. False if the last one nearly was. Collective.
  bool drop_weights();

  /// By cell, the relative change of J or F that @p step brings to a drawn medium.
  std::vector<double> distortions(const double *state, const double *step);

  /// Without @p cells, the focus ends.
  void focus_on(std::vector<bool> cells);

  double safe_length(const double *state, const double *step, bool with_meshed = true);

  /// What Steering::OfDomain::law_scale is at a stage, for each domain.
  std::vector<double> law_scales(double stage) const;

  /// Updates the weights. Returns the largest change of ln J in the media that was not foreseen.
  /// The @p slack_points, in rising order, get the exact tangent instead.
  double take_step(const double *state, const double *step, double length,
                   const std::vector<std::size_t> &slack_points);

private:
  /// J along the step at each point of a cell, over its present value, as a cubic.
  struct Cubic {
    double jacobian;
    std::array<double, 3> coefficients;

    double operator()(double s) const {
      return 1 + s * (coefficients[0] + s * (coefficients[1] + s * coefficients[2]));
    }
    bool falls_below(double share) const { return std::min((*this)(0.5), (*this)(1)) < share; }
  };
  const std::vector<Cubic> &jacobians_along(unsigned int cell, const double *state,
                                            const double *step);

  void adapt(std::size_t point, const Cubic &ratio, double length, double exponent);

  /// Sets the weight with which the linear model reaches @p force at the J that carries it.
  void expect_force(std::size_t point, double force, double exponent);

  /// The least share of its J that a point must keep in the next step.
  double kept_share(std::size_t point) const;

  MediumModuli moduli_at(double stage, unsigned int medium) const;

  const Space &space;
  const QuadraturePoints &points;
  CellKernel kernel;
  StrainBound bound;
  Steering present;

  /// What a point is heading for. Its force and J are over the present ones.
  struct Outlook {
    double force = 1, jacobian = 1;
    double barrier_share = 0; ///< How much of its force comes from the barrier.
  };
  std::vector<Outlook> outlooks;
  std::vector<double> outer_dampings; // set aside during a focus

  struct Stages {
    MediumModuli own;

    /// The last stages, in which γ alone comes down. The medium takes its shape before them, since
    /// very flat cells allow only short steps.
    double lead = 0;
  };
  std::vector<Stages> stages; // by domain
  double top_stage = 0;
  bool has_buckled = false;      // in this solve
  std::vector<double> exponents; // by domain
  std::vector<Matrix3> gradients;
  std::vector<Cubic> cubics;
};

} // namespace tertium
