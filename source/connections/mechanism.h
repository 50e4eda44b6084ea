#pragma once

#include <tertium/material/derivatives.h>

#include "connections/node_sums.h"
#include "terms/connection.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

namespace tertium {

/// A few nonlinear constraints g(v, q) = 0 between sums v of the displacements and coordinates q of
/// its own, on which loads do the work W(q). It is the term μ·g + κ|g|²/2 − W, with q eliminated.
/// The multipliers μ move with each step, so g vanishes and no solution depends on κ.
class Mechanism : public Connection {
public:
  std::vector<Couplings::Block> blocks() const override;
  void start_from(const Vector &x, const Memory &found) override;
  void add_applied(const Vector &x, Vector &nodal) const override;
  double curvature_along(const Vector &motion) const override;

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  bool has_remainder() const override { return sample || !skew.all_zero(); }
  void add_remainder(const Vector &direction, Vector &nodal) const override;
  bool add_pending(Vector &nodal) const override;
  double energy(const Step &step, const Vector &end) override;
  double safe_length(const Step &step) override;
  double take_step(const Step &step) override;
  void commit() override;

protected:
  static constexpr unsigned int n_sums = NodeSums::n_variables, most_coordinates = 6;
  using Values = NodeSums::Values;
  using Number = SecondOrder<n_sums + most_coordinates>;
  using Triple = dealii::Tensor<1, 3, Number>;

  struct Variables {
    std::array<Triple, NodeSums::most_vectors> sums;
    std::array<Number, most_coordinates> changes; ///< Of q, from where follow() has put it.
  };

  /// The constraints and the coordinates are lengths.
  struct Equations {
    std::vector<Number> constraints;
    Number work = 0;
  };

  struct Coordinate {
    double longest_step = std::numeric_limits<double>::infinity();

    /// Contact alone may hold it. It then gets a drag like that of LooseParts.
    bool may_be_loose = false;
  };

  Mechanism(const Space &space, std::string title, SourceLocation where)
      : Connection(std::move(title), std::move(where)), space(space) {}

  /// Sets κ for a solid of this Young's @p modulus and @p size around a @p place.
  void choose_penalty(double modulus, double size, const Point3 &place);

  /// Its part of the memory, which comes first; and the reverse, with the loads of an @p instant.
  virtual Memory own_memory() const = 0;
  virtual void resume(const Instant &instant) = 0;

  /// Puts q where it fits the @p sums best.
  virtual void follow(const Values &sums) = 0;

  virtual Equations equations(const Variables &variables) const = 0;

  /// An entry of the derivative of the loads on q that no work accounts for.
  virtual double skew_stiffness(unsigned int /*row*/, unsigned int /*column*/) const { return 0; }

  const Space &space;
  NodeSums sums; ///< Rank 0 has all their terms, unless there is a sample.

  /// Stands in for sums of many nodes in the tangent, whose remainder makes up for that.
  std::optional<NodeSums> sample;

  std::vector<Coordinate> coordinates;
  unsigned int n_constraints = 0;
  Values forces{}; ///< Its residual on the sums, at the last iterate.

private:
  using Matrix = dealii::FullMatrix<double>;
  using Column = dealii::Vector<double>;

  /// Sets the derivatives at these @p values of the sums.
  void differentiate(const Values &values);
  void eliminate_coordinates();

  /// What forces on v and q come to on v alone.
  Values eliminated(const Column &on_both) const;

  /// The change of v and q with a @p motion of the nodes. Collective.
  Column change_along(const Vector &motion, bool is_step) const;

  double penalty = 0;
  double elastic_penalty = 0, mass_penalty = 0; // In a short time step, the mass is what resists.
  Values multipliers{};
  Values first_misfit{}; // It fades with the shortfall.
  double shortfall = 0;
  bool has_arrived = false; // In this solve, a whole step has met the constraints to first order.

  // At the last iterate, by v and then q.
  Values last_sums{};
  Column misfit, gradient;
  Matrix jacobian, hessian; // The last, like the gradient, is without κ.
  Matrix response;          // of v and q to v
  Column settling;          // of q, with v held
  Couplings::Stiffness condensed{};
  Matrix skew;
  std::optional<Values> pending;
};

} // namespace tertium
