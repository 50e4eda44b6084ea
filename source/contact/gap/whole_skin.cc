#include "contact/gap/whole_skin.h"

#include "base/parallel/hand_out.h"
#include "contact/mortar/medium_pairing.h"
#include "contact/skin/outer_faces.h"

#include <boost/serialization/map.hpp>

namespace tertium {
namespace {

/// A rigid tool counts as this many times stiffer than its material.
constexpr double rigid_factor = 1e4;

/// Those of the node that has @p dof, on any rank. Collective.
NodeDofs dofs_beside(const Space &space, GlobalDof dof) {
  const unsigned int component = space.component_of(dof);
  const auto node = std::find_if(space.nodes.begin(), space.nodes.end(), [&](const Node &own) {
    return space.owns(own) && own.dofs[space.field_of(component)] != no_index &&
           space.global_dof(own, component) == dof;
  });
  const bool is_here = node != space.nodes.end();
  return item_of_least(space.communicator, is_here ? 0 : 1,
                       is_here ? dofs_of(space, *node) : NodeDofs());
}

std::vector<bool> find_periodic_faces(const Space &space) {
  std::vector<bool> is_periodic(space.faces.size());
  for (const std::array<Place, 2> &pair : space.model.periodicity.pairs)
    for (const Place &side : pair)
      for (const unsigned int face : Selection(space, side).faces)
        is_periodic[face] = true;
  return is_periodic;
}

std::vector<double> piece_moduli(const Model &model) {
  std::vector<unsigned int> tools;
  for (const Boundary &boundary : model.boundaries)
    if ((boundary.attachment.kind == Attachment::rigid ||
         std::all_of(&boundary.prescribed[0], &boundary.prescribed[model.dimension()],
                     [](const Load &load) { return static_cast<bool>(load); })) &&
        !boundary.filter)
      tools.insert(tools.end(), boundary.regions.begin(), boundary.regions.end());
  const std::vector<bool> is_rigid = model.outline.pieces_in(tools);
  std::vector<double> moduli;
  for (std::size_t piece = 0; piece < is_rigid.size(); ++piece)
    moduli.push_back(is_rigid[piece]
                         ? rigid_factor * model.stiffest_modulus()
                         : model.domains[model.piece_domains[piece]].material.moduli.young());
  return moduli;
}

/// By piece of the mesh. The parts into which periodic faces cut a body count as one. Collective.
std::vector<unsigned int> bodies_across_periods(const Space &space, const Conditions &conditions) {
  const Model &model = space.model;
  std::vector<std::pair<GlobalDof, GlobalDof>> partners;
  std::vector<GlobalDof> unknowns;
  for (const Relation &relation : conditions.constraints().relations())
    if (relation.kind == Relation::periodic) {
      partners.emplace_back(relation.terms[0].first, relation.terms[1].first);
      unknowns.insert(unknowns.end(), {relation.terms[0].first, relation.terms[1].first});
    }
  Vector solids(with_other_ghosts(space.partition, std::move(unknowns))); // 1 + a piece there
  for (const Face &face : space.faces)
    if (const Cell &cell = space.cells[face.cell]; model.is_solid(cell.piece))
      for (const unsigned int a : space.reference(face).nodes)
        for (unsigned int c = 0; c <= space.dimension && space.owns(space.node(cell, a)); ++c)
          solids.local_element(space.dof(space.node(cell, a), c)) = 1 + cell.piece;
  solids.update_ghost_values();
  Joints joints;
  for (const auto &[one, other] : partners)
    if (solids(one) > 0 && solids(other) > 0)
      joints.emplace(solids(one) - 1, solids(other) - 1);
  return number_bodies(
      model.outline, [&](unsigned int piece) { return model.is_solid(piece); },
      united(space.communicator, joints));
}

/// Two faces on one seam, as at the rim of a weld, are never in contact. So each set of seams makes
/// kinds of its own, as does each set of the face groups that media name.
class FaceKinds {
public:
  /// Rank 0 learns what the linkages and the groups do to the faces. Collective.
  FaceKinds(const Space &space, const Linkages &linkages) : model(space.model), pairing(model) {
    for (unsigned int kind = 0; kind < pairing.domains.size(); ++kind)
      numbers.emplace(Kind(kind, {}, {}), kind);
    std::set<unsigned int> named;
    for (const Domain &domain : model.domains)
      for (const auto &[first, second] : domain.face_pairs)
        named.insert({first, second});
    std::vector<FaceId> own_closed;
    std::vector<std::pair<FaceId, unsigned int>> own_seams, own_groups;
    for (const Face &face : space.faces) {
      if (!space.cells[face.cell].owned)
        continue;
      for (unsigned int index = 0; index < linkages.size(); ++index) {
        if (linkages[index]->closed_faces.count(space.id_of(face)) > 0)
          own_closed.push_back(space.id_of(face));
        if (linkages[index]->has_on_seam(space, face))
          own_seams.emplace_back(space.id_of(face), index);
      }
      for (const unsigned int group : face.groups)
        if (named.count(group) > 0)
          own_groups.emplace_back(space.id_of(face), group);
    }
    for (const FaceId &id : gather_items(space.communicator, own_closed, false))
      closed.insert(id);
    for (const auto &[id, linkage] : gather_items(space.communicator, own_seams, false))
      seams[id].push_back(linkage);
    for (const auto &[id, group] : gather_items(space.communicator, own_groups, false))
      groups[id].push_back(group);
  }

  unsigned int kind_of(const OuterFaces::Origin &origin) {
    const bool is_open = origin.is_open && closed.count(origin.id) == 0;
    const auto of_face = [&](const std::map<FaceId, Indices> &lists) {
      const auto found = lists.find(origin.id);
      return found == lists.end() ? Indices() : found->second;
    };
    const Kind kind(is_open ? pairing.kinds[origin.piece] : MediumPairing::closed_kind,
                    of_face(seams), is_open ? of_face(groups) : Indices());
    return numbers.emplace(kind, numbers.size()).first->second;
  }

  GapMesher::MediaByKinds media() const {
    GapMesher::MediaByKinds table(numbers.size(), std::vector(numbers.size(), no_index));
    for (const auto &[one, row] : numbers)
      for (const auto &[other, column] : numbers)
        table[row][column] = medium_between(one, other);
    return table;
  }

private:
  using Indices = std::vector<unsigned int>;
  using Kind = std::tuple<unsigned int, Indices, Indices>; // the pairing's, its seams, its groups

  unsigned int medium_between(const Kind &one, const Kind &other) const {
    const auto &[kind, its_seams, its_groups] = one;
    const auto &[other_kind, other_seams, other_groups] = other;
    if (std::find_first_of(its_seams.begin(), its_seams.end(), other_seams.begin(),
                           other_seams.end()) != its_seams.end())
      return no_index;
    const unsigned int named = medium_between_groups(model, its_groups, other_groups);
    return named != no_index ? named : pairing.domains[kind][other_kind];
  }

  const Model &model;
  const MediumPairing pairing;
  std::set<FaceId> closed;
  std::map<FaceId, Indices> seams, groups;
  std::map<Kind, unsigned int> numbers;
};

SkinFrame frame_of(const Space &space, const Conditions &conditions) {
  SkinFrame frame{
      space.communicator, space.dimension, space.model.is_axisymmetric(), space.partition, {}, {}};
  for (const Relation &relation : conditions.constraints().basic_periods) {
    frame.periods.push_back(relation.direction);
    auto &jump = frame.jumps.emplace_back();
    for (const auto &[dof, factor] : relation.terms)
      jump.emplace_back(dofs_beside(space, dof), factor);
  }
  return frame;
}

} // namespace

WholeSkin::WholeSkin(const Space &space, const Conditions &conditions)
    : frame(frame_of(space, conditions)) {
  const Model &model = space.model;
  const std::vector<bool> is_periodic = find_periodic_faces(space);
  const auto is_inner = [&](const Face &face) { return is_periodic[&face - space.faces.data()]; };
  const std::vector<unsigned int> bodies = bodies_across_periods(space, conditions);
  FaceKinds kinds(space, conditions.linkages);
  OuterFaces outer(space, std::not_fn(is_inner), false);
  on_first_rank(space.communicator, [&] {
    if (outer.faces.empty())
      throw InputError(
          model.domains.back().where,
          "'Between' has no faces to act on, since all outer ones are periodic. Remove "
          "it, or mesh the pores.");

    const std::vector<double> moduli = piece_moduli(model);

    for (std::size_t index = 0; index < outer.faces.size(); ++index) {
      SkinFace &face = outer.faces[index];
      face.body = bodies[face.solid];
      face.modulus = moduli[face.solid];
      face.kind = kinds.kind_of(outer.origins[index]);
      pieces_of_bodies.emplace(face.body, face.solid);
    }
    media_by_kinds = kinds.media();
    skin.emplace(space.dimension, std::move(outer.nodes), std::move(outer.faces),
                 model.is_axisymmetric());
    for (std::size_t node = 0; node < outer.dofs.size(); ++node)
      skin->traits[node].dofs = outer.dofs[node];
  });
  copy_from_first_rank(space.communicator, media_by_kinds, pieces_of_bodies);
}

} // namespace tertium
