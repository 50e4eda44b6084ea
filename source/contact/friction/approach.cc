#include "contact/friction/approach.h"

#include "contact/search/skin_view.h"

namespace tertium {

std::vector<Approach> common_normals(const GapMesh &mesh, unsigned int medium,
                                     const Positions &positions) {
  const Skin &skin = *mesh.skin;
  std::vector<Positions> normals(skin.nodes.size()); // of each face at a node, made on first use
  std::vector<Approach> common;
  for (const GapCell &cell : mesh.cells) {
    if (cell.key.medium != medium)
      continue;
    Approach &approach = common.emplace_back();
    if (cell.key.is_edge_cell())
      continue;
    const Vector3 base_normal = cell.shape(positions).normal;
    Vector3 apex_normal;
    std::array<double, 2> moduli{};
    for (const GapCell::Link &link : cell.links) {
      const std::vector<unsigned int> &faces = skin.faces_at[link.node];
      Positions &own = normals[link.node];
      while (own.size() < faces.size()) {
        const unsigned int face = faces[own.size()];
        own.push_back(
            FaceSample(skin.faces[face], positions, skin.point_of(face, link.node)).normal);
      }
      Vector3 facing;
      for (const Vector3 &normal : own)
        if (normal * base_normal < -facing_cosine)
          facing -= normal;
      if (facing.norm() > 0)
        apex_normal += link.apex / facing.norm() * facing;
      moduli[0] += link.base * skin.faces[faces[0]].modulus;
      moduli[1] += link.apex * skin.faces[faces[0]].modulus;
    }
    approach.direction = moduli[0] * base_normal + moduli[1] * apex_normal;
    approach.tilt =
        apex_normal.norm() > 0 ? (apex_normal / apex_normal.norm() - base_normal).norm() : M_PI / 2;
  }
  return common;
}

} // namespace tertium
