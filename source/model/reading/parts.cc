#include "model/reading/parts.h"

namespace tertium {

void find_parts(Model &model) {
  const MeshOutline &mesh = model.outline;
  const std::vector<unsigned int> bodies = model.solid_bodies();
  using Part = std::pair<int, unsigned int>;
  const auto part_of = [&](unsigned int piece) {
    return Part(model.piece_regions[piece], bodies[piece]);
  };
  std::map<Part, std::size_t> sizes;
  for (unsigned int piece = 0; piece < mesh.pieces.size(); ++piece)
    ++sizes[part_of(piece)];

  std::map<Part, unsigned int> smallest;
  for (unsigned int index = 0; index < mesh.regions.size(); ++index) {
    const RegionOutline &region = mesh.regions[index];
    std::map<Part, std::size_t> counts;
    for (const unsigned int piece : region.pieces)
      ++counts[part_of(piece)];
    for (const auto &[part, count] : counts)
      if (count == sizes[part])
        if (unsigned int &best = smallest.emplace(part, index).first->second;
            region.n_cells < mesh.regions[best].n_cells)
          best = index;
  }
  model.piece_parts.clear();
  for (unsigned int piece = 0; piece < mesh.pieces.size(); ++piece)
    model.piece_parts.push_back(smallest.at(part_of(piece)));
}

} // namespace tertium
