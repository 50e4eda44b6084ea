#pragma once

#include "discretization/constraints/bodies.h"
#include "dynamics/mass_matrix.h"
#include "dynamics/motion.h"

namespace tertium {

/// The separate solids, each taken as a whole. Every call is collective.
class MovingBodies {
public:
  MovingBodies(const Space &space, const Conditions &conditions, const MassMatrix &mass);

  /// The sum of `amount(node)` over the nodes of each body, which it gets by their index.
  template <typename Amount>
  auto add_up(const Amount &amount) const {
    std::vector<decltype(amount(0U))> sums(bodies.all.size());
    for (unsigned int node = 0; node < space.nodes.size(); ++node)
      if (bodies.of_node[node] != no_index && space.owns(space.nodes[node]))
        sums[bodies.of_node[node]] += amount(node);
    MPI_Allreduce(MPI_IN_PLACE, sums.data(),
                  static_cast<int>(sums.size() * sizeof(sums[0]) / sizeof(double)), MPI_DOUBLE,
                  MPI_SUM, space.communicator);
    return sums;
  }

  /// The kinetic energy of each. If all fly, a velocity that they share counts by this @p share
  /// only.
  std::vector<double> relative_energies(const Vector &velocity, double share) const;

  /// Corrects a @p move from the state @p x, which is guessed for a substep of this @p ratio to the
  /// one with the @p last_move. Each body that is free to turn then goes on deforming as it did,
  /// and is not stretched by turning.
  void keep_shapes(const Vector &x, const Vector &last_move, double ratio, Vector &move) const;

  /// Turns the bodies that are free to and touch nothing, so that the angular momentum of each
  /// obeys the @p formula as its linear momentum does. The substep has led from the @p last motion
  /// to the @p next, in the state @p x. Returns the energy that this adds.
  double keep_spins(const MotionFormula &formula, const Vector &x, const Motion &last,
                    Motion &next) const;

  const Space &space;
  const MassMatrix &mass;
  const Bodies bodies; ///< Their masses do not count as supports.
  const std::vector<double> masses;

private:
  /// For each owned node of a solid, from the centre of mass of its body in the state @p x.
  Vector arms_in(const Vector &x) const;

  /// Those of some nodal @p forces or momenta, with these @p arms.
  std::vector<Vector3> moments_of(const Vector &arms, const Vector &forces) const;

  /// The velocities at which each body turns about its centre with one of the @p spins.
  Vector turning(const Vector &arms, const std::vector<Vector3> &spins) const;
};

} // namespace tertium
