#include "contact/friction/friction_memory.h"

#include <algorithm>

namespace tertium {
namespace {

auto first_from(const std::vector<FrictionMemory::Contact> &contacts,
                const FrictionMemory::Contact::Key &key) {
  return std::partition_point(contacts.begin(), contacts.end(),
                              [&](const auto &contact) { return contact.key < key; });
}

} // namespace

const FrictionMemory::Contact *FrictionMemory::find(const Contact::Key &key) const {
  const auto found = first_from(contacts, key);
  return found != contacts.end() && found->key == key ? &*found : nullptr;
}

bool FrictionMemory::had_other_points(std::uint64_t cell, unsigned int n_points) const {
  const auto found = first_from(contacts, {cell, 0});
  return found != contacts.end() && found->key[0] == cell && found->meshed_medium() == no_index &&
         found->key[1] >> 16U != n_points;
}

std::vector<double> FrictionMemory::bounds_on(const GapMesh &mesh) const {
  std::vector<double> bounds(mesh.cells.size());
  std::vector<bool> is_kept(contacts.size());
  for (std::size_t index = 0; index < bounds.size(); ++index)
    if (const Contact *contact = find(Contact::key_of(mesh.cells[index].key))) {
      bounds[index] = contact->bound;
      is_kept[contact - contacts.data()] = true;
    }
  for (std::size_t gone = 0; gone < contacts.size(); ++gone) {
    const Contact &contact = contacts[gone];
    if (is_kept[gone] || contact.meshed_medium() == no_index)
      continue;
    double least = std::numeric_limits<double>::infinity();
    double *nearest = nullptr;
    for (std::size_t index = 0; index < bounds.size(); ++index)
      if (const GapCell &cell = mesh.cells[index]; cell.key.medium == contact.meshed_medium())
        if (const double square = (cell.meshed.centre - contact.place).norm_square();
            square < least) {
          least = square;
          nearest = &bounds[index];
        }
    if (nearest != nullptr)
      *nearest += contact.bound;
  }
  return bounds;
}

} // namespace tertium
