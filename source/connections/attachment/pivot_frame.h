#pragma once

#include "connections/node_sums.h"
#include "mesh/separate_bodies.h"

namespace tertium {

/// The nodes of an attachment, and the principal axes of the area or volume that they stand for.
/// Each rank has its owned ones.
struct PivotFrame {
  /// Collective.
  PivotFrame(const Space &space, const Place &place);

  struct Member {
    NodeDofs dofs;
    Point3 position;
    bool is_vertex;

    // The integrals of its shape function, and of that times the offset from the centroid, over the
    // whole measure.
    double share;
    Vector3 moment;
  };

  /// The axis with the number @p k, as long as the spread along it.
  Vector3 arm(unsigned int k) const { return spreads[k] * axes[k]; }

  /// A 1, and then the coordinates of a @p point in arms.
  std::array<double, 4> coordinates_of(const Point3 &point) const;

  /// The displacement of the centroid and the change of each arm, in the mean over all members.
  NodeSums means() const;

  /// The same from a few members: one more than there are arms, and @p n_more. They give the same
  /// in any even strain. Every rank gets all terms. Collective.
  NodeSums sample(std::size_t n_more) const;

  /// The rotation that comes closest to such @p sums.
  Matrix3 fit_rotation(const NodeSums::Values &sums) const;
  Vector3 fit_small_rotation(const NodeSums::Values &sums) const;

  /// The radius of gyration about one of the axes.
  double radius(unsigned int k) const {
    return std::hypot(spreads[(k + 1) % 3], spreads[(k + 2) % 3]);
  }

  double size() const { return 2 * std::hypot(spreads[0], spreads[1], spreads[2]); }

  std::vector<Member> members;
  std::size_t n_members = 0; ///< Of all ranks.
  Member leader;             ///< The first of those.
  Point3 centroid;
  std::array<Vector3, 3> axes;     ///< In 2D the last is z.
  std::array<double, 3> spreads{}; ///< The root mean square coordinates, falling.
  unsigned int n_arms = 0;         ///< One less than the dimension if it is flat.

  double modulus = 0; ///< The highest Young's modulus in its cells.
  Joints joints;      ///< Between all the bodies that it has members in.

private:
  void find_axes(unsigned int dimension);

  /// Those of this rank. Each lies furthest from the span of those before it.
  std::set<std::size_t> spanning_members() const;

  MPI_Comm communicator;
  std::size_t first_member = 0; // the number of this rank's first among all
};

} // namespace tertium
