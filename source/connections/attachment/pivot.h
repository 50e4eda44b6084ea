#pragma once

#include <tertium/output/postprocessor.h>

#include "connections/attachment/pivot_frame.h"
#include "material/rotation.h"
#include "terms/connection.h"

namespace tertium {

struct Pose {
  Vector3 displacement, rotation;
};

/// The pivot of a boundary's attachment. It has no unknowns: what is not given of its pose is
/// fitted to the nodes, also in the load steps in which they do not follow it.
class Pivot {
public:
  /// Collective.
  Pivot(const Space &space, unsigned int boundary);

  /// Its load step starts with this @p memory.
  void start_from(const Connection::Memory &memory) { start = pose_in(memory); }

  /// Takes the #pose from a @p memory, but for what is given at an @p instant, and sets the loads.
  void resume(const Connection::Memory &memory, const Instant &instant);
  Connection::Memory memory() const;

  /// The given components at an @p instant, and those of @p others for the rest.
  Pose given_at(const Instant &instant, Pose others) const;

  /// Fits the free components to the frame's means, or to other @p sums for the same.
  void follow(const NodeSums::Values &sums);

  /// As in Connection.
  double stride(const Connection::Memory &memory, const Instant &instant) const;

  /// How far a @p rotation moves the tip of an @p arm.
  template <typename Triple>
  Triple sweep(const Triple &rotation, const Triple &arm) const {
    return turns_little ? cross_product_3d(rotation, arm) : sweep_of(rotation, arm);
  }

  bool may_turn() const { return turns_freely != decltype(turns_freely){}; }
  Columns columns() const;

  const unsigned int index; ///< Of the boundary.
  const Boundary &boundary;
  const PivotFrame frame;
  const Point3 position;   ///< In the undeformed state.
  const bool turns_little; ///< As at small strain.
  std::array<bool, 3> moves_freely{}, turns_freely{};

  // At the last iterate.
  Pose pose;
  Vector3 force, moment;

private:
  static Pose pose_in(const Connection::Memory &memory);

  const unsigned int dimension;
  Pose start;
};

/// A substep, or an iteration, turns a pivot by this at the most. The nodes go along the chord.
constexpr double longest_turn = M_PI / 6;

} // namespace tertium
