#include "contact/gap/meshed_media.h"

#include "base/parallel/collective.h"
#include "contact/mortar/gap_adjustment.h"
#include "contact/mortar/medium_pairing.h"

namespace tertium {
namespace {

GapAdjustment adjust_gaps(const Model &model, const GapMesher &mesher) {
  GapAdjustment adjustment;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Domain &medium = model.domains[index];
        medium.is_active && (medium.adjust || medium.clearance) &&
        !adjustment.add(mesher, index, medium.adjust, medium.clearance.value_or(0)) &&
        medium.clearance)
      throw InputError(medium.where, medium.title() +
                                         " has no gap to give its 'Clearance' to. Set 'Adjust' to "
                                         "the widest drawn gap or overlap that is to get it.");
  return adjustment;
}

std::unique_ptr<const GapMesher> make_mesher(const Space &space, Skin &skin) {
  const Model &model = space.model;
  std::map<unsigned int, GapMesher::Medium> media;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Material &material = model.domains[index].material; model.domains[index].is_meshed)
      media[index] = {model.thermal && (model.radiates || material.conductivity_formula ||
                                        material.constant_conductivity > 0),
                      model.mechanical ? 0 : model.touching_gap()};
  std::unique_ptr<const GapMesher> mesher;
  collectively(space.communicator, [&] {
    const MediumPairing pairing(model);
    mesher = std::make_unique<GapMesher>(skin, pairing.domains, media);
    if (const GapAdjustment adjustment = adjust_gaps(model, *mesher); !adjustment.lifts.empty()) {
      skin.lift(adjustment.lifts);
      mesher = std::make_unique<GapMesher>(skin, pairing.domains, media, adjustment.gaps);
    }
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
