#include "contact/gap/meshed_media.h"

#include "contact/gap/whole_skin.h"
#include "contact/mortar/gap_adjustment.h"

namespace tertium {
namespace {

std::map<unsigned int, GapMesher::Medium> meshed_media_of(const Model &model) {
  std::map<unsigned int, GapMesher::Medium> media;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Material &material = model.domains[index].material; model.domains[index].is_meshed)
      media[index] = {model.thermal && (model.radiates || material.conductivity_formula ||
                                        material.constant_conductivity > 0),
                      model.mechanical ? 0 : model.touching_gap()};
  return media;
}

/// Lifts the skin on rank 0, and returns the gaps that the cells are to have.
GapMesher::Widths adjust_gaps(const Model &model, WholeSkin &whole) {
  const auto is_adjusted = [](const Domain &medium) {
    return medium.is_active && (medium.adjust || medium.clearance);
  };
  if (std::none_of(model.domains.begin(), model.domains.end(), is_adjusted))
    return {};
  Skin own = *whole.skin;
  for (SkinFace &face : own.faces)
    face.home = 0;
  SkinFrame frame = whole.frame;
  frame.communicator = MPI_COMM_SELF;
  frame.partition = nullptr;
  const DistributedSkin alone(frame, &own);
  const GapMesher mesher(alone, whole.media_by_kinds, meshed_media_of(model));

  GapAdjustment adjustment;
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Domain &medium = model.domains[index];
        is_adjusted(medium) &&
        !adjustment.add(mesher, index, medium.adjust, medium.adjusts_all_overlaps,
                        medium.clearance.value_or(0)) &&
        medium.clearance)
      throw InputError(medium.where, medium.title() +
                                         " has no gap to give its 'Clearance' to. Set 'Adjust' to "
                                         "the widest drawn gap or overlap that is to get it.");
  if (adjustment.lifts.empty())
    return {};
  whole.skin->lift(adjustment.lifts);
  return {adjustment.gaps.begin(), adjustment.gaps.end()};
}

} // namespace

MeshedMedia::MeshedMedia(DiscreteSystem &system) {
  const Model &model = system.space.model;
  WholeSkin whole(system.space, system.conditions);
  GapMesher::Widths gaps;
  on_first_rank(system.space.communicator, [&] { gaps = adjust_gaps(model, whole); });
  skin = std::make_unique<DistributedSkin>(whole.frame, whole.skin ? &*whole.skin : nullptr);
  whole.skin.reset();
  pieces_of_bodies = std::move(whole.pieces_of_bodies);

  // A crest that comes and goes with the load would do work on the masses.
  mesher = std::make_unique<GapMesher>(*skin, whole.media_by_kinds, meshed_media_of(model), gaps,
                                       !model.is_dynamic);
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (model.domains[index].is_meshed)
      all.emplace_back(system, *mesher, index);
}

SolvedGaps MeshedMedia::solved() const {
  SolvedGaps result{mesh, {}};
  for (const MeshedMedium &medium : all)
    for (std::size_t k = 0; k < medium.points().size(); ++k)
      result.states.push_back(medium.state_of(k));
  return result;
}

Joints MeshedMedia::joints_of(const GapMesh &gap_mesh) const {
  Joints joints;
  for (const GapCell &cell : gap_mesh.cells)
    for (const GapCell::Link &link : cell.links)
      if (const unsigned int own = gap_mesh.skin->body_at(cell.node),
          other = gap_mesh.skin->body_at(link.node);
          own != other)
        joints.insert(std::minmax(pieces_of_bodies.at(own), pieces_of_bodies.at(other)));
  return united(skin->communicator(), joints);
}

std::set<unsigned int> MeshedMedia::loose_among(const Bodies &solids) const {
  std::set<unsigned int> loose;
  for (const auto &[body, piece] : pieces_of_bodies)
    if (!solids.all[solids.of_piece[piece]].free_motions.empty())
      loose.insert(body);
  return loose;
}

} // namespace tertium
