#include "contact/gap/gap_solids.h"

namespace tertium {

unsigned int skin_face_of(const Skin &skin, const Space &space, const Face &face) {
  const auto id_of = [](const SkinFace &own) { return FaceId(own.cell, own.number); };
  const auto end = skin.faces.begin() + skin.n_original_faces;
  const auto found = std::partition_point(
      skin.faces.begin(), end, [&](const SkinFace &own) { return id_of(own) < space.id_of(face); });
  return found != end && id_of(*found) == space.id_of(face) ? found - skin.faces.begin() : no_index;
}

unsigned int skin_node_of(const Skin &skin, const Space &space, const Face &face,
                          const Node &node) {
  const GlobalDof dof = space.global_dof(node, space.dimension);
  const FaceNodes &nodes = skin.faces[skin_face_of(skin, space, face)].nodes;
  return *std::find_if(nodes.begin(), nodes.end(),
                       [&](unsigned int own) { return skin.traits[own].dofs.temperature == dof; });
}

std::vector<unsigned int> faces_under(const Skin &home, const Space &space,
                                      const GapMesh::Faces &covered, unsigned int medium) {
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index)
    if (const Face &face = space.faces[index];
        space.cells[face.cell].owned &&
        std::binary_search(covered.begin(), covered.end(),
                           std::pair(medium, skin_face_of(home, space, face))))
      faces.push_back(index);
  return faces;
}

GapSides sides_of(const Model &model, const Skin &skin, const GapCell &cell) {
  GapSides result{{cell.meshed.normal, cell.height}, {}};
  for (unsigned int k = 0; k < 2; ++k) {
    GapSide &side = result.sides[k];
    side.area = cell.face_areas[k] / cell.area;
    double total = 0;
    for (const GapCell::Link &link : cell.links) {
      const double weight = k == 0 ? link.base : link.apex;
      if (weight == 0)
        continue;
      const unsigned int node = skin.original_node(link.node);
      side.nodes.emplace_back(skin.traits[node].dofs.temperature, weight);
      const std::vector<unsigned int> &faces = skin.faces_at[node];
      for (const unsigned int face : faces) {
        const Domain &solid = model.domains[model.piece_domains[skin.faces[face].solid]];
        const double share = std::abs(weight) / static_cast<double>(faces.size());
        side.emissivity += share * solid.emissivity;
        side.heat_weight += share * solid.heat_weight;
        total += share;
      }
    }
    side.emissivity /= total;
    side.heat_weight /= total;
  }
  return result;
}

std::pair<unsigned int, unsigned int> solids_of(const Skin &skin, const GapCell &cell) {
  const auto solid_at = [&](unsigned int node, unsigned int surface) {
    const std::vector<unsigned int> &faces = skin.faces_at[skin.original_node(node)];
    const auto face = std::find_if(faces.begin(), faces.end(), [&](unsigned int own) {
      return skin.faces[own].surface == surface;
    });
    return skin.faces[face == faces.end() ? faces.front() : *face].solid;
  };
  const auto base = std::max_element(
      cell.links.begin(), cell.links.end(),
      [](const GapCell::Link &a, const GapCell::Link &b) { return a.base < b.base; });
  return {solid_at(base->node, cell.key.opposite_surface),
          solid_at(cell.node, cell.key.own_surface)};
}

} // namespace tertium
