#pragma once

#include "connections/attachment/pivot.h"
#include "connections/mechanism.h"

namespace tertium {

/// An attachment whose nodes decide how it turns. Its constraints tie the frame's centroid and arms
/// to the pivot. In a distributed one, those are the means over the nodes. In a rigid one, all
/// nodes follow three or four of them in an even strain, which the constraints hold at zero.
class TurningAttachment final : public Mechanism {
public:
  TurningAttachment(const Space &space, Pivot &pivot);

  std::vector<Relation> relations(const std::vector<bool> &is_taken) override;
  void start_from(const Vector &x, const Memory &found) override;
  double stride_to(const Instant &instant) const override { return pivot.stride(memory, instant); }

private:
  void add_restraints();

  Memory own_memory() const override { return pivot.memory(); }
  void resume(const Instant &instant) override { pivot.resume(memory, instant); }
  void follow(const Values &values) override { pivot.follow(values); }
  Equations equations(const Variables &variables) const override;
  double skew_stiffness(unsigned int row, unsigned int column) const override;

  Pivot &pivot;
  const PivotFrame &frame = pivot.frame;
  const bool is_rigid;

  /// Its coordinates then turn it on from the present pose, which no number of turns makes
  /// singular.
  const bool turns_every_way;

  /// For each coordinate: 0 to 2 for a displacement, and 3 to 5 for a rotation times the size.
  std::vector<unsigned int> components;
};

} // namespace tertium
