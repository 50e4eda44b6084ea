#include "contact/gap/whole_skin.h"

#include "base/parallel/hand_out.h"
#include "contact/mortar/medium_pairing.h"
#include "contact/search/periodic_images.h"
#include "contact/skin/outer_faces.h"

#include <boost/pending/disjoint_sets.hpp>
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

/// By piece of the mesh. The parts into which periodic faces cut a body count as one.
std::vector<unsigned int> bodies_across_periods(const Model &model, const Conditions &conditions,
                                                const OuterFaces &periodic) {
  std::vector<unsigned int> bodies = model.solid_bodies();
  std::map<GlobalDof, std::size_t> by_dof;
  for (std::size_t face = 0; face < periodic.faces.size(); ++face)
    for (const unsigned int node : periodic.faces[face].nodes)
      by_dof[periodic.dofs[node].displacement] = by_dof[periodic.dofs[node].temperature] =
          bodies[periodic.origins[face].piece];
  if (by_dof.empty())
    return bodies;
  boost::disjoint_sets_with_storage<> parts(bodies.size());
  for (const Relation &relation : conditions.constraints().relations)
    if (relation.kind == Relation::periodic && by_dof.count(relation.terms[0].first) > 0 &&
        by_dof.count(relation.terms[1].first) > 0)
      parts.union_set(by_dof[relation.terms[0].first], by_dof[relation.terms[1].first]);
  for (unsigned int &body : bodies)
    body = body == no_index ? body : parts.find_set(std::size_t{body});
  return bodies;
}

/// Two faces on one seam, as at the rim of a weld, are never in contact. So each set of seams makes
/// kinds of its own.
class FaceKinds {
public:
  FaceKinds(const Model &model, const Linkages &linkages) : pairing(model), linkages(linkages) {
    for (unsigned int kind = 0; kind < pairing.domains.size(); ++kind)
      numbers.emplace(Kind(kind, {}), kind);
  }

  unsigned int kind_of(const OuterFaces &outer, std::size_t index) {
    const OuterFaces::Origin &origin = outer.origins[index];
    const FaceNodes &nodes = outer.faces[index].nodes;
    Kind kind(origin.is_open ? pairing.kinds[origin.piece] : MediumPairing::closed_kind, {});
    for (const Linkage *linkage : linkages) {
      if (linkage->closed_faces.count(origin.id) > 0)
        kind.first = MediumPairing::closed_kind;
      if (std::any_of(nodes.begin(), nodes.end(), [&](unsigned int node) {
            return linkage->seam.count(outer.dofs[node].temperature) > 0;
          }))
        kind.second.push_back(linkage);
    }
    return numbers.emplace(kind, numbers.size()).first->second;
  }

  GapMesher::MediaByKinds media() const {
    GapMesher::MediaByKinds table(numbers.size(), std::vector(numbers.size(), no_index));
    for (const auto &[one, row] : numbers)
      for (const auto &[other, column] : numbers)
        if (std::find_first_of(one.second.begin(), one.second.end(), other.second.begin(),
                               other.second.end()) == one.second.end())
          table[row][column] = pairing.domains[one.first][other.first];
    return table;
  }

private:
  using Kind =
      std::pair<unsigned int, std::vector<const Linkage *>>; // the pairing's, and the seams

  const MediumPairing pairing;
  const Linkages &linkages;
  std::map<Kind, unsigned int> numbers;
};

SkinFrame frame_of(const Space &space, const Conditions &conditions) {
  SkinFrame frame{
      space.communicator, space.dimension, space.model.is_axisymmetric(), space.partition, {}, {}};
  for (const Relation &relation : basic_periodic_relations(conditions)) {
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
  const OuterFaces periodic(space, is_inner, false);
  OuterFaces outer(space, std::not_fn(is_inner), false);
  on_first_rank(space.communicator, [&] {
    if (outer.faces.empty())
      throw InputError(
          model.domains.back().where,
          "'Between' has no faces to act on, since all outer ones are periodic. Remove "
          "it, or mesh the pores.");
    const std::vector<unsigned int> bodies = bodies_across_periods(model, conditions, periodic);
    const std::vector<double> moduli = piece_moduli(model);
    FaceKinds kinds(model, conditions.linkages);
    for (std::size_t index = 0; index < outer.faces.size(); ++index) {
      SkinFace &face = outer.faces[index];
      face.body = bodies[face.solid];
      face.modulus = moduli[face.solid];
      face.kind = kinds.kind_of(outer, index);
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
