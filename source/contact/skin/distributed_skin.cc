#include "contact/skin/distributed_skin.h"

#include "base/sort_uniquely.h"

namespace tertium {
namespace {

std::shared_ptr<const SkinPart> send_faces(const SkinFrame &frame, const Skin *from,
                                           const Mail<unsigned int> &faces) {
  Mail<SkinRecord> records;
  for (auto [rank, indices] : faces) {
    sort_uniquely(indices);
    for (const unsigned int index : indices)
      records[rank].push_back(from->record_of(index));
  }
  return std::make_shared<SkinPart>(frame, joined(exchange_items(frame.communicator, records)));
}

} // namespace

DistributedSkin::DistributedSkin(SkinFrame frame, const Skin *whole)
    : rank(dealii::Utilities::MPI::this_mpi_process(frame.communicator)) {
  Mail<unsigned int> faces;
  if (whole != nullptr) {
    frame.n_nodes = whole->n_original_nodes;
    frame.n_faces = whole->n_original_faces;
    for (const SkinFace &face : whole->faces)
      faces[face.home].push_back(face.id);
    for (auto &entry : faces)
      entry.second = whole->with_rings(entry.second, n_rings);
  }
  frame.n_nodes = from_first_rank(frame.communicator, frame.n_nodes);
  frame.n_faces = from_first_rank(frame.communicator, frame.n_faces);
  home = send_faces(frame, whole, faces);
}

std::shared_ptr<const SkinPart> DistributedSkin::send(const Mail<unsigned int> &faces) const {
  return send_faces(frame(), home.get(), faces);
}

std::shared_ptr<const SkinPart>
DistributedSkin::part_around(const std::vector<unsigned int> &ids) const {
  Letters<unsigned int> requests;
  for (const unsigned int id : ids)
    requests.emplace_back(id, rank);
  Mail<unsigned int> faces;
  for (const auto &[node, asker] : home->by_node.deliver(requests))
    for (const unsigned int face : home->faces_at[node])
      if (is_home_of(home->faces[face]))
        faces[asker].push_back(face);
  return send(faces);
}

} // namespace tertium
