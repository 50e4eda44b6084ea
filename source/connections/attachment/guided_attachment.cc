#include "connections/attachment/guided_attachment.h"

namespace tertium {

GuidedAttachment::GuidedAttachment(const Space &space, Pivot &pivot)
    : Connection(pivot.boundary.title, pivot.boundary.where), space(space), pivot(pivot),
      is_rigid(pivot.boundary.attachment.kind == Attachment::rigid &&
               pivot.boundary.attachment.is_active && space.model.mechanical),
      means(pivot.frame.means()) {
  source = pivot.index;
  if (is_rigid)
    joints = pivot.frame.joints;
}

bool GuidedAttachment::suits(const Pivot &pivot) {
  const Attachment &given = pivot.boundary.attachment;
  const auto has = [](const std::array<Load, 3> &loads) {
    return loads[0] || loads[1] || loads[2];
  };
  if (given.kind == Attachment::rigid && given.is_active)
    return !pivot.may_turn();
  return !has(given.displacement) && !has(given.rotation) && !has(given.force) &&
         !has(given.moment);
}

std::vector<Relation> GuidedAttachment::relations(const std::vector<bool> & /*is_taken*/) {
  std::vector<Relation> all;
  const PivotFrame::Member &leader = pivot.frame.leader;
  for (const PivotFrame::Member &member : pivot.frame.members)
    for (unsigned int i = 0; i < space.dimension && is_rigid; ++i) {
      if (pivot.moves_freely[i] && member.dofs.displacement == leader.dofs.displacement)
        continue;
      Relation &relation = all.emplace_back(
          Relation{{Relation::guide, 0, member.position, {}}, {{member.dofs.displacement + i, 1}}});
      if (pivot.moves_freely[i])
        relation.terms.emplace_back(leader.dofs.displacement + i, -1);
    }
  return all;
}

Linkage::Values GuidedAttachment::values_at(const Instant &instant) const {
  return [this, given = pivot.given_at(instant, {})](const Relation &relation) {
    const unsigned int i = space.component_of(relation.terms.front().first);
    const Point3 &from = pivot.moves_freely[i] ? pivot.frame.leader.position : pivot.position;
    return given.displacement[i] +
           pivot.sweep(given.rotation, Vector3(relation.position - from))[i];
  };
}

void GuidedAttachment::add_applied(const Vector & /*x*/, Vector &forces) const {
  means.spread(space, 1, load(), forces);
}

bool GuidedAttachment::linearize(const Iterate &iterate, Residual &residual,
                                 TangentMatrix & /*tangent*/) {
  pivot.follow(means.read(space, iterate.state));
  means.spread(space, -1, load(), residual.value);
  means.spread_magnitudes(space, load(), residual.magnitude);
  return true;
}

double GuidedAttachment::energy(const Step &step, const Vector & /*end*/) {
  Vector forces(space.partition);
  add_applied(step.from, forces);
  return -work_along(space, step, forces, forces);
}

} // namespace tertium
