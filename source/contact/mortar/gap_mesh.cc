#include "contact/mortar/gap_mesh.h"

#include "base/sort_uniquely.h"

namespace tertium {

GapMesh::Faces GapMesh::faces_among(const SkinPart &part, const Faces &named) {
  Letters<unsigned int> letters;
  for (const auto &[medium, id] : named)
    letters.emplace_back(id, medium);
  sort_uniquely(letters);
  Faces found;
  for (const auto &[face, medium] : part.by_face.deliver(letters))
    found.emplace_back(medium, face);
  sort_uniquely(found);
  return found;
}

GapMesh::Faces GapMesh::faces_on(const SkinPart &part) const {
  Faces named = faces;
  for (auto &entry : named)
    entry.second = skin->faces[entry.second].id;
  return faces_among(part, named);
}

std::size_t GapMesh::n_global_cells() const {
  return dealii::Utilities::MPI::sum(cells.size(), skin->frame.communicator);
}

std::vector<GapCell::Key> GapMesh::keys() const {
  std::vector<GapCell::Key> all;
  all.reserve(cells.size());
  for (const GapCell &cell : cells)
    all.push_back(cell.key);
  return all;
}

EarlierCells SolvedGaps::cells_with(MPI_Comm communicator,
                                    const std::vector<GapCell::Key> &keys) const {
  std::vector<std::pair<GapCell::Key, EarlierCell>> own;
  for (std::size_t index = 0; index < states.size(); ++index) {
    const GapCell &cell = mesh->cells[index];
    own.emplace_back(cell.key,
                     EarlierCell{states[index], cell.crest, bears_load(cell, states[index])});
  }
  return known_among(communicator, own, keys);
}

EarlierCells SolvedGaps::cells_like(const GapMesh &fresh) const {
  return cells_with(fresh.skin->frame.communicator, fresh.keys());
}

} // namespace tertium
