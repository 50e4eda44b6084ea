#include "contact/skin/skin_part.h"

namespace tertium {
namespace {

template <typename Item>
std::vector<std::uint64_t> ids_of(const std::vector<Item> &items, std::size_t count) {
  std::vector<std::uint64_t> ids(count);
  for (std::size_t k = 0; k < count; ++k)
    ids[k] = items[k].id;
  return ids;
}

} // namespace

SkinPart::SkinPart(const SkinFrame &frame, const std::vector<SkinRecord> &records)
    : Skin(frame.dimension, records, frame.is_axisymmetric, frame.periods), frame(frame),
      by_node(frame.communicator, ids_of(traits, n_original_nodes)),
      by_face(frame.communicator, ids_of(faces, n_original_faces)) {
  if (!frame.partition)
    return;
  std::vector<GlobalDof> displacements;
  for (unsigned int node = 0; node < nodes.size(); ++node)
    for_each_part(node, [&](const NodeDofs &dofs, double) {
      for (unsigned int i = 0; i < dimension; ++i)
        displacements.push_back(dofs.displacement + i);
    });
  reach = with_other_ghosts(frame.partition, std::move(displacements));
}

Positions SkinPart::positions(const Vector *state) const {
  Positions moved = nodes;
  if (state == nullptr)
    return moved;
  const Vector known = ghosted_on(reach, *state);
  for (unsigned int node = 0; node < moved.size(); ++node)
    for_each_part(node, [&](const NodeDofs &dofs, double factor) {
      const double *move = known.begin() + reach->global_to_local(dofs.displacement);
      for (unsigned int i = 0; i < dimension; ++i)
        moved[node][i] += factor * move[i];
    });
  return moved;
}

} // namespace tertium
