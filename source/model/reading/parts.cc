#include "model/reading/parts.h"

#include "mesh/separate_bodies.h"

namespace tertium {

void find_parts(Model &model) {
  const Mesh &mesh = model.mesh;
  const std::vector<unsigned int> bodies =
      number_bodies(mesh, [&](unsigned int cell) { return model.is_solid(cell); });
  using Piece = std::pair<int, unsigned int>;
  const auto piece_of = [&](unsigned int cell) {
    return Piece(model.cell_regions[cell], bodies[cell]);
  };
  std::map<Piece, std::size_t> sizes;
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    ++sizes[piece_of(cell)];

  std::map<Piece, unsigned int> smallest;
  for (unsigned int index = 0; index < mesh.regions.size(); ++index) {
    const std::vector<unsigned int> &cells = mesh.regions[index].cells;
    std::map<Piece, std::size_t> counts;
    for (const unsigned int cell : cells)
      ++counts[piece_of(cell)];
    for (const auto &[piece, count] : counts)
      if (count == sizes[piece])
        if (unsigned int &best = smallest.emplace(piece, index).first->second;
            cells.size() < mesh.regions[best].cells.size())
          best = index;
  }
  model.cell_parts.clear();
  for (unsigned int cell = 0; cell < mesh.cells.size(); ++cell)
    model.cell_parts.push_back(smallest.at(piece_of(cell)));
}

} // namespace tertium
