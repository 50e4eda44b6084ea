#include "contact/search/body_contacts.h"

#include "base/text.h"
#include "contact/search/skin_view.h"
#include "mesh/cell_geometry.h"
#include "mesh/face_table.h"

#include <map>

namespace tertium {
namespace {

/// Faces touch within this share of their size, which allows for coordinates of seven digits.
constexpr double touching_share = 1e-4;

Skin skin_of(const WholeMesh &whole, const std::vector<unsigned int> &bodies) {
  const Mesh &mesh = whole.mesh;
  Positions nodes;
  for (const auto &[x, y, z] : mesh.nodes)
    nodes.push_back(Vector3({x, y, z}));
  const FaceTable table(mesh);
  std::vector<SkinFace> faces;
  for (std::size_t index = 0; index < table.sides().size(); ++index) {
    if (!table.is_alone(index))
      continue;
    const CellFace &side = table.sides()[index];
    const MeshCell &cell = mesh.cells[side.cell];
    SkinFace &face = faces.emplace_back();
    for (const unsigned int local : nodes_of_face(cell.shape, cell.nodes.size(), side.face))
      face.nodes.push_back(cell.nodes[local]);
    face.n_vertices = shape_table(cell.shape).faces[side.face].size();
    face.solid = whole.pieces[side.cell];
    face.body = bodies[face.solid];
    Positions of_cell;
    for (const unsigned int node : cell.nodes)
      of_cell.push_back(nodes[node]);
    face.depth = depth_behind(face, nodes, of_cell);
  }
  return {mesh.dimension, std::move(nodes), std::move(faces), false};
}

/// A facet's centre, and points just inside its corners.
std::vector<FacePoint> lookout_points(const SkinView &view) {
  constexpr double inset = 1e-6;
  if (view.skin.dimension == 2)
    return {view.facet_centre(), {inset, 0}, {1 - inset, 0}};
  return {view.facet_centre(), {inset, inset}, {1 - 2 * inset, inset}, {inset, 1 - 2 * inset}};
}

} // namespace

std::vector<BodyContact>
find_body_contacts(const WholeMesh &whole, const std::vector<unsigned int> &bodies,
                   const std::function<bool(unsigned int, unsigned int)> &counts) {
  if (*std::max_element(bodies.begin(), bodies.end()) == 0)
    return {};
  const Skin skin = skin_of(whole, bodies);
  const SkinView view(skin, skin.nodes);
  std::map<std::array<unsigned int, 2>, BodyContact> closest;
  for (unsigned int facet = 0; facet < skin.facets.size(); ++facet)
    for (const FacePoint &along : lookout_points(view)) {
      const auto sight = view.look(facet, along);
      if (!sight)
        continue;
      const SkinFace *first = &skin.faces[skin.facets[facet].face];
      const SkinFace *second = &skin.faces[sight->face];
      if (first->body == second->body || !counts(first->solid, second->solid))
        continue;
      const FaceSample here(*first, skin.nodes, skin.facets[facet].point(along));
      const FaceSample there(*second, skin.nodes, sight->point);
      const double gap = (there.position - here.position) * here.normal - here.bulge - there.bulge;
      const double tolerance = touching_share * std::max(first->size, second->size);
      if (first->body > second->body)
        std::swap(first, second);
      const Vector3 &place = skin.nodes[first->nodes[0]];
      const BodyContact contact{{first->body, second->body},
                                {first->solid, second->solid},
                                gap > tolerance    ? BodyContact::apart
                                : gap < -tolerance ? BodyContact::overlapping
                                                   : BodyContact::touching,
                                gap,
                                {place[0], place[1], place[2]}};
      if (BodyContact &best = closest.try_emplace(contact.bodies, contact).first->second;
          gap < best.gap)
        best = contact;
    }
  std::vector<BodyContact> contacts;
  contacts.reserve(closest.size());
  for (const auto &entry : closest)
    contacts.push_back(entry.second);
  return contacts;
}

std::string contact_text(const BodyContact &contact, unsigned int dimension) {
  return (contact.kind == BodyContact::touching ? "touch"
          : contact.kind == BodyContact::apart  ? formatted("are %.3g apart", contact.gap)
                                                : formatted("overlap by %.3g", -contact.gap)) +
         " near " + point_text(contact.place, dimension);
}

} // namespace tertium
