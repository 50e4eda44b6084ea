#include "connections/attachment/pivot.h"

namespace tertium {

Pivot::Pivot(const Space &space, unsigned int index)
    : index(index), boundary(space.model.boundaries[index]), frame(space, boundary),
      position(boundary.pivot.value_or(frame.centroid)),
      turns_little(space.model.is_small_strain()), dimension(space.dimension) {
  const Attachment &given = boundary.attachment;
  for (unsigned int i = 0; i < 3; ++i) {
    moves_freely[i] = i < dimension && !given.displacement[i];
    turns_freely[i] = (dimension == 3 || i == 2) && !given.rotation[i];
  }

  // A rigid ring neither widens nor rolls, unless its section is loaded to.
  if (space.model.is_axisymmetric() && given.kind == Attachment::rigid && given.is_active) {
    moves_freely[0] = bool(given.force[0]);
    turns_freely[2] = bool(given.moment[2]);
  }
}

Pose Pivot::pose_in(const Connection::Memory &memory) {
  if (memory.empty())
    return {};
  return {Vector3({memory.at(0), memory.at(1), memory.at(2)}),
          Vector3({memory.at(3), memory.at(4), memory.at(5)})};
}

Connection::Memory Pivot::memory() const {
  const auto &[move, turn] = pose;
  return {move[0], move[1], move[2], turn[0], turn[1], turn[2]};
}

Pose Pivot::given_at(const Instant &instant, Pose others) const {
  const Attachment &given = boundary.attachment;
  for (unsigned int i = 0; i < 3; ++i) {
    if (!moves_freely[i])
      others.displacement[i] = given.displacement[i].ramped(
          position, instant.time, instant.shortfall, start.displacement[i]);
    if (!turns_freely[i])
      others.rotation[i] =
          given.rotation[i].ramped(position, instant.time, instant.shortfall, start.rotation[i]);
  }
  return others;
}

void Pivot::resume(const Connection::Memory &memory, const Instant &instant) {
  pose = given_at(instant, pose_in(memory));
  for (unsigned int i = 0; i < 3; ++i) {
    force[i] = boundary.attachment.force[i].ramped(position, instant.time, instant.shortfall);
    moment[i] = boundary.attachment.moment[i].ramped(position, instant.time, instant.shortfall);
  }
}

void Pivot::follow(const NodeSums::Values &sums) {
  if (turns_little) {
    const Vector3 rotation = frame.fit_small_rotation(sums);
    for (unsigned int i = 0; i < 3; ++i)
      pose.rotation[i] = turns_freely[i] ? rotation[i] : pose.rotation[i];
  } else if (may_turn())
    pose.rotation = rotation_vector(frame.fit_rotation(sums), pose.rotation, turns_freely);
  const Vector3 fitted =
      NodeSums::vector_in(sums, 0) - sweep(pose.rotation, Vector3(frame.centroid - position));
  for (unsigned int i = 0; i < 3; ++i)
    if (moves_freely[i])
      pose.displacement[i] = fitted[i];
}

double Pivot::stride(const Connection::Memory &memory, const Instant &instant) const {
  const Pose last = pose_in(memory);
  return (given_at(instant, last).rotation - last.rotation).norm() / longest_turn;
}

Columns Pivot::columns() const {
  Columns all;
  for (unsigned int i = 0; i < dimension; ++i)
    all.emplace_back(boundary.name + ".u_" + "xyz"[i], pose.displacement[i]);
  for (unsigned int i = dimension == 2 ? 2 : 0; i < 3; ++i)
    all.emplace_back(boundary.name + ".rotation_" + "xyz"[i], pose.rotation[i]);
  return all;
}

} // namespace tertium
