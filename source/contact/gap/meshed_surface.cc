#include "contact/gap/meshed_surface.h"

#include "contact/gap/gap_solids.h"
#include "contact/search/true_gaps.h"

namespace tertium {

MeshedSurface::MeshedSurface(const DiscreteSystem &system, const MeshedMedium &medium,
                             const Vector &state)
    : MediumSurface(system, medium.domain), medium(medium), state(state), loads(medium, state) {
  const SurfaceLoads::Shares &shares = loads.at_home;
  set_faces(faces_under(shares.skin, space, loads.covered, medium.index), state,
            [&](const Face &face, unsigned int node) {
              const auto &share = shares.all[loads.share_of(face, space.nodes[node])];
              return std::uint64_t{share.surface} << 32U | shares.skin.traits[share.node].id;
            });
  for (Vertex &vertex : on_solids.vertices) {
    const SurfaceLoads::Gaps &gaps = loads.gaps[shares.on(
        vertex.key >> 32U, shares.skin.find_node(static_cast<std::uint32_t>(vertex.key)))];
    vertex.is_secondary = gaps.is_secondary;
    vertex.clearance = gaps.least;
    vertex.opposite_solid = gaps.opposite_solid;
    if (const double length = gaps.opposite_normal.norm(); length > 0) {
      vertex.gap = gaps.weighted_sum / gaps.weight;
      vertex.opposite_normal = gaps.opposite_normal / length;
    }
  }
  for (const GapCell::Shape &shape : loads.shapes)
    min_gap = std::min(min_gap, shape.gap);
  min_gap = dealii::Utilities::MPI::min(min_gap, communicator);
  vertices = sharing.owned_of(on_solids.vertices);
}

std::vector<MediumSurface::Values> MeshedSurface::lump(const MediumForces &forces) const {
  const std::vector<SurfaceLoads::Load> all = loads.loads_of(forces);
  std::vector<Values> sums(on_solids.vertices.size());
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const Face &face = space.faces[on_solids.space_faces[index]];
    const Cell &cell = space.cells[face.cell];
    const ReferenceFace &reference = space.reference(face);
    for (const unsigned int a : reference.nodes) {
      const unsigned int share = loads.share_of(face, space.node(cell, a));
      for (unsigned int v = 0; v < reference.n_vertices; ++v) {
        const double weight =
            cell.element->vertex_weight(reference.nodes[v], cell.element->nodes[a]) /
            loads.at_home.all[share].n_faces;
        Values &sum = sums[on_solids.faces[index][v]];
        sum.vector += weight * all[share].force;
        sum.scalar += weight * all[share].heat_flow;
        sum.push += weight * all[share].push;
      }
    }
  }
  return merged(std::move(sums));
}

void MeshedSurface::add_passed(const MediumForces &forces, PartContacts &contacts) const {
  for (std::size_t k = 0; k < medium.points().size(); ++k) {
    const GapPoint &point = medium.points()[k];
    const GapPoint::Values &own = forces.by_cell[k];
    const auto [base, apex] = solids_of(medium.points().skin(), point.cell);
    contacts.add(apex, base,
                 {-point.vector_of(own, GapPoint::across),
                  0,
                  -own[point.temperature(GapPoint::across)],
                  {},
                  {}});
  }
}

std::vector<double> MeshedSurface::covered_areas() const {
  // They are the forces of a unit pressure, since the cells end where either face does.
  MediumForces forces{{}, std::vector<GapPoint::Values>(medium.points().size())};
  for (std::size_t k = 0; k < medium.points().size(); ++k) {
    const GapPoint &point = medium.points()[k];
    const GapCell::Shape &shape = loads.shapes[k];
    if (point.cell.key.is_edge_cell() || shape.gap >= point.cell.height)
      continue;
    const double area = point.cell.depth * cross_product_3d(shape.axes[0], shape.axes[1]).norm();
    for (unsigned int i = 0; i < space.dimension; ++i)
      forces.by_cell[k][point.displacement(GapPoint::across, i)] = -area * shape.normal[i];
  }
  std::vector<double> areas;
  for (const Values &lumped : lump(forces))
    areas.push_back(lumped.push);
  return areas;
}

std::pair<std::vector<double>, double> MeshedSurface::pointwise_gaps() const {
  const GapMesher &mesher = medium.mesher;
  const std::unique_ptr<const SharedView> shared = mesher.view(&state);
  const SkinPart &skin = *shared->part;
  const auto has_medium = [&](unsigned int face, unsigned int opposite) {
    return mesher.medium_between(skin.faces[face], skin.faces[opposite]) == medium.index;
  };
  double least = std::numeric_limits<double>::infinity();
  for (const SharpPoint &sharp : find_sharp_points(shared->view, shared->own))
    if (has_medium(sharp.face, sharp.sight.face))
      least = std::min(least, true_gap_at(shared->view, sharp));

  using AtVertices = std::array<double, 4>;
  Letters<AtVertices> measured;
  for (const auto &covered : medium.points().mesh->faces_on(skin)) {
    const SkinFace &face = skin.faces[covered.second];
    if (covered.first != medium.index || !shared->own.contains(face.place))
      continue;
    TrueGaps gaps(shared->view, covered.second,
                  [&](unsigned int opposite) { return has_medium(covered.second, opposite); });
    least = std::min(least, gaps.least(least).gap);
    AtVertices &at_vertices = measured.emplace_back(face.id, AtVertices()).second;
    for (unsigned int v = 0; v < face.n_vertices; ++v)
      at_vertices[v] = gaps.at(face_node_point(face.n_vertices, v));
  }
  const SkinPart &home = loads.at_home.skin;
  std::vector<AtVertices> by_face(home.n_original_faces);
  for (const auto &[face, at_vertices] : home.by_face.deliver(measured))
    by_face[face] = at_vertices;

  // A vertex that looks past the end of the other side keeps the mean of its faces.
  std::vector<double> at_corners = MediumSurface::pointwise_gaps().first;
  auto corner = at_corners.begin();
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const Face &face = space.faces[on_solids.space_faces[index]];
    const unsigned int own = skin_face_of(home, space, face);
    const FaceNodes &nodes = home.faces[own].nodes;
    for (const unsigned int vertex : on_solids.faces[index]) {
      const unsigned int node =
          skin_node_of(home, space, face, space.nodes[on_solids.nodes[vertex]]);
      const double gap = by_face[own][std::find(nodes.begin(), nodes.end(), node) - nodes.begin()];
      *corner = std::isfinite(gap) ? gap : *corner;
      ++corner;
    }
  }
  least = dealii::Utilities::MPI::min(least, communicator);
  return {at_corners, std::isfinite(least) ? least : min_gap};
}

double MeshedSurface::force_where_open(const MediumForces &forces, double share) const {
  return dealii::Utilities::MPI::sum(loads.force_beyond(share * medium.initial_width(), forces),
                                     communicator);
}

} // namespace tertium
