#pragma once

#include "connections/attachment/pivot.h"

namespace tertium {

/// An attachment that needs no more than linear relations: a rigid one whose rotation is given. It
/// also serves one that holds and loads nothing, and whose pivot only has to be followed.
class GuidedAttachment final : public Connection {
public:
  GuidedAttachment(const Space &space, Pivot &pivot);

  static bool suits(const Pivot &pivot);

  std::vector<Relation> relations(const std::vector<bool> &is_taken) override;
  Values values_at(const Instant &instant) const override;
  void start_from(const Vector & /*x*/, const Memory &found) override { pivot.start_from(found); }
  double stride_to(const Instant &instant) const override { return pivot.stride(memory, instant); }
  void add_applied(const Vector &x, Vector &forces) const override;

  void begin(const Instant &instant) override { pivot.resume(memory, instant); }
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  double energy(const Step &step, const Vector &end) override;
  void commit() override { memory = pivot.memory(); }

private:
  NodeSums::Values load() const { return {pivot.force[0], pivot.force[1], pivot.force[2]}; }

  const Space &space;
  Pivot &pivot;
  const bool is_rigid;
  const NodeSums means;
};

} // namespace tertium
