#include "contact/friction/friction_memory.h"

#include "base/sort_uniquely.h"

namespace tertium {
namespace {

auto first_from(const std::vector<FrictionMemory::Contact> &contacts,
                const FrictionMemory::Contact::Key &key) {
  return std::partition_point(contacts.begin(), contacts.end(),
                              [&](const auto &contact) { return contact.key < key; });
}

} // namespace

const FrictionMemory::Contact *FrictionMemory::Contacts::find(const Contact::Key &key) const {
  const auto found = first_from(all, key);
  return found != all.end() && found->key == key ? &*found : nullptr;
}

bool FrictionMemory::Contacts::had_other_points(std::uint64_t cell, unsigned int n_points) const {
  const auto found = first_from(all, {cell, 0});
  return found != all.end() && found->key[0] == cell && found->meshed_medium() == no_index &&
         found->key[1] >> 16U != n_points;
}

FrictionMemory::Contacts FrictionMemory::contacts_at(MPI_Comm communicator,
                                                     const std::vector<Contact::Key> &keys) const {
  std::vector<std::uint64_t> wanted;
  wanted.reserve(keys.size());
  for (const Contact::Key &key : keys)
    wanted.push_back(key[0]);
  sort_uniquely(wanted);
  Letters<Contact> letters;
  for (const Contact &contact : contacts)
    letters.emplace_back(contact.key[0], contact);
  Contacts found;
  for (const auto &delivery : Directory(communicator, wanted).deliver(letters))
    found.all.push_back(delivery.second);
  std::sort(found.all.begin(), found.all.end(),
            [](const Contact &a, const Contact &b) { return a.key < b.key; });
  return found;
}

std::vector<double> FrictionMemory::inherited_bounds(const GapMesh &mesh,
                                                     unsigned int medium) const {
  const MPI_Comm communicator = mesh.skin->frame.communicator;
  std::vector<std::pair<Contact::Key, bool>> present;
  Positions centres;
  for (const GapCell &cell : mesh.cells)
    if (cell.key.medium == medium) {
      present.emplace_back(Contact::key_of(cell.key), true);
      centres.push_back(cell.meshed.centre);
    }
  std::vector<Contact::Key> keys;
  keys.reserve(contacts.size());
  for (const Contact &contact : contacts)
    keys.push_back(contact.key);
  const std::vector<std::optional<bool>> kept = look_up(communicator, present, keys);
  std::vector<Contact> gone;
  for (std::size_t index = 0; index < contacts.size(); ++index)
    if (!kept[index] && contacts[index].meshed_medium() == medium)
      gone.push_back(contacts[index]);
  gone = gather_items(communicator, gone, true);

  struct Heir {
    double distance;
    int rank;
  };
  const auto rank = static_cast<int>(dealii::Utilities::MPI::this_mpi_process(communicator));
  std::vector<Heir> heirs(gone.size(), {std::numeric_limits<double>::infinity(), rank});
  std::vector<std::size_t> nearest(gone.size());
  for (std::size_t k = 0; k < gone.size(); ++k)
    for (std::size_t cell = 0; cell < centres.size(); ++cell)
      if (const double distance = (centres[cell] - gone[k].place).norm();
          distance < heirs[k].distance) {
        heirs[k].distance = distance;
        nearest[k] = cell;
      }
  MPI_Allreduce(MPI_IN_PLACE, heirs.data(), static_cast<int>(heirs.size()), MPI_DOUBLE_INT,
                MPI_MINLOC, communicator);
  std::vector<double> bounds(centres.size());
  for (std::size_t k = 0; k < gone.size() && !centres.empty(); ++k)
    bounds[nearest[k]] += heirs[k].rank == rank ? gone[k].bound : 0;
  return bounds;
}

} // namespace tertium
