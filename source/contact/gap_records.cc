#include "contact/gap_records.h"

#include "base/sort_uniquely.h"

namespace tertium {

GapMesh stored_form(const MeshedMedia &media) {
  GapMesh stored{nullptr, media.mesh->cells, {}, media.mesh->damping};
  for (GapCell &cell : stored.cells)
    for (GapCell::Link &link : cell.links)
      link.node = media.mesh->skin->number_of(link.node);
  const SkinPart &home = *media.skin->home;
  for (const auto &[medium, face] : media.mesh->faces_on(home))
    if (media.skin->is_home_of(home.faces[face]))
      stored.faces.emplace_back(medium, home.faces[face].id);
  return stored;
}

GapMesh from_stored_form(const DistributedSkin &skin, GapMesh stored) {
  std::vector<unsigned int> ids;
  for (const GapCell &cell : stored.cells) {
    ids.push_back(cell.key.node);
    for (const GapCell::Link &link : cell.links)
      ids.push_back(link.node % skin.frame().n_nodes);
  }
  sort_uniquely(ids);
  stored.skin = skin.part_around(ids);
  stored.faces = GapMesh::faces_among(*stored.skin, stored.faces);
  for (GapCell &cell : stored.cells) {
    cell.node = stored.skin->find_node(cell.key.node);
    for (GapCell::Link &link : cell.links)
      link.node = stored.skin->node_numbered(link.node);
  }
  std::sort(stored.cells.begin(), stored.cells.end(),
            [](const GapCell &a, const GapCell &b) { return a.key < b.key; });
  return stored;
}

void turn_over_old_cells(ContactSystem &system) {
  if (!system.meshed)
    return;
  const auto mesh = std::make_shared<GapMesh>(*system.meshed->mesh);
  mesh->damping = system.usual_damping();
  Letters<FrictionMemory::Contact::Key> turned;
  for (GapCell &cell : mesh->cells) {
    const auto holds_base = [&](const GapCell::Link &link) {
      return link.node == cell.node && std::abs(link.base) > std::abs(link.apex);
    };
    if (std::none_of(cell.links.begin(), cell.links.end(), holds_base))
      continue;
    for (GapCell::Link &link : cell.links) {
      std::swap(link.base, link.apex);
      link.axes[0] *= -1;
    }
    std::swap(cell.face_areas[0], cell.face_areas[1]);
    GapCell::Shape &shape = cell.meshed;
    shape.centre += shape.lean + shape.gap * shape.normal;
    for (Vector3 *vector : {shape.axes.data(), &shape.normal, &shape.lean})
      *vector *= -1;
    const FrictionMemory::Contact::Key key = FrictionMemory::Contact::key_of(cell.key);
    turned.emplace_back(key[0], key);
  }
  std::vector<FrictionMemory::Contact> &contacts = system.friction.memory.contacts;
  std::vector<std::uint64_t> wanted;
  wanted.reserve(contacts.size());
  for (const FrictionMemory::Contact &contact : contacts)
    wanted.push_back(contact.key[0]);
  for (const auto &[index, key] : Directory(system.space.communicator, wanted).deliver(turned))
    contacts[index].direction *= contacts[index].key == key ? -1 : 1;
  system.set_cells(mesh);
}

} // namespace tertium
