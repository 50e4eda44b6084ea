#include "contact/gap/meshed_media.h"

#include "base/parallel/collective.h"
#include "contact/mortar/medium_pairing.h"

namespace tertium {
namespace {

std::unique_ptr<const GapMesher> make_mesher(const Space &space, const Skin &skin) {
  const Model &model = space.model;
  std::map<unsigned int, GapMesher::Medium> media;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Material &material = model.domains[index].material; model.domains[index].is_meshed)
      media[index] = {model.thermal && (model.radiates || material.conductivity_formula ||
                                        material.constant_conductivity > 0),
                      model.mechanical ? 0 : model.touching_gap()};
  std::unique_ptr<const GapMesher> mesher;
  collectively(space.communicator, [&] {
    mesher = std::make_unique<GapMesher>(skin, MediumPairing(model).domains, media);
  });
  return mesher;
}

} // namespace

MeshedMedia::MeshedMedia(DiscreteSystem &system)
    : communicator(system.space.communicator), unknowns(system.space, system.conditions),
      mesher(make_mesher(system.space, unknowns.skin())) {
  const std::vector<Domain> &domains = system.space.model.domains;
  for (unsigned int index = 0; index < domains.size(); ++index)
    if (domains[index].is_meshed)
      all.emplace_back(system, unknowns, *mesher, index);
}

SolvedGaps MeshedMedia::solved() const {
  std::vector<std::pair<std::size_t, GapCellState>> own;
  for (const MeshedMedium &medium : all)
    for (std::size_t k = 0; k < medium.points().size(); ++k)
      own.emplace_back(medium.points().cell_of(k), medium.state_of(k));
  SolvedGaps result{mesh, std::vector<GapCellState>(mesh->cells.size())};
  for (const auto &[cell, state] : gather_items(communicator, own, true))
    result.states[cell] = state;
  return result;
}

} // namespace tertium
