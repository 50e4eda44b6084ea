#include "contact/gap_records.h"

namespace tertium {

void turn_over_old_cells(ContactSystem &system) {
  if (!system.meshed)
    return;
  const auto mesh = std::make_shared<GapMesh>(*system.meshed->mesh);
  mesh->damping = system.usual_damping();
  std::vector<FrictionMemory::Contact> &contacts = system.friction.memory.contacts;
  for (GapCell &cell : mesh->cells) {
    const auto holds_base = [&](const GapCell::Link &link) {
      return link.node == cell.key.node && std::abs(link.base) > std::abs(link.apex);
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
    if (const auto *contact =
            system.friction.memory.find(FrictionMemory::Contact::key_of(cell.key)))
      contacts[contact - contacts.data()].direction *= -1;
  }
  system.set_cells(mesh);
}

} // namespace tertium
