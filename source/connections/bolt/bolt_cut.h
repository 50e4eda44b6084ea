#pragma once

#include <tertium/output/postprocessor.h>

#include "connections/mechanism.h"

namespace tertium {

/// Holds the two sides of a bolt's cut together, with one offset between all their nodes. That lies
/// along the axis, which turns with the shank. Its length is the shortening.
class BoltCut final : public Mechanism {
public:
  /// Collective.
  BoltCut(const Space &space, const Bolt &bolt);

  std::vector<Relation> relations(const std::vector<bool> &is_taken) override;
  void start_from(const Vector &x, const Memory &found) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  WeakestPoint weakest_point() const override;

  Columns columns() const;

private:
  struct Pair {
    Point3 position;
    NodeDofs copy, original;
    bool is_across; // A jagged cut may also leave two copies on one side.
  };

  void pair_nodes(const std::array<OuterFaces, 2> &sides);

  /// Leaves out of #free_directions those in which supports hold the cut, as a plane of symmetry.
  void heed_supports(const std::vector<bool> &is_taken);

  Memory own_memory() const override { return {shortening, force()}; }
  void resume(const Instant &instant) override;
  void follow(const Values &values) override;
  Equations equations(const Variables &variables) const override;

  double force() const { return NodeSums::vector_in(forces, 0) * axis; }

  const Bolt &bolt;
  std::vector<Pair> pairs; // until the relations are made. The first one leads.
  Matrix3 free_directions; // the projection on them
  double cell_size = 0;    // The second sum is the change of the axis times this.
  double first_force = 0, first_shortening = 0;

  // At the last iterate.
  double preload = 0, shortening = 0;
  Vector3 axis;
};

} // namespace tertium
