#include "contact/gap/meshed_surface.h"

#include "contact/search/true_gaps.h"

namespace tertium {

MeshedSurface::MeshedSurface(const DiscreteSystem &system, const MeshedMedium &medium,
                             const Vector &state)
    : MediumSurface(system, medium.domain), medium(medium),
      positions(medium.unknowns.positions(state)), loads(medium, positions) {
  set_faces(
      medium.unknowns.faces_under(*medium.points().mesh, medium.index), state,
      [&](const Face &face, unsigned int node) { return loads.share_of(face, space.nodes[node]); });
  for (const SurfaceLoads::Share &share : loads.shares)
    min_gap = std::min(min_gap, share.least_gap);
  for (Vertex &vertex : on_solids.vertices) {
    const SurfaceLoads::Share &share = loads.shares[vertex.key];
    vertex.is_secondary = share.is_secondary;
    vertex.gap = share.gap;
    vertex.clearance = share.least_gap;
    vertex.opposite_normal = share.opposite_normal;
    vertex.opposite_solid = share.opposite_solid;
  }
  vertices = sharing.owned_of(on_solids.vertices);
}

std::vector<MediumSurface::Values> MeshedSurface::lump(const MediumForces &forces) const {
  using Load = SurfaceLoads::Load;
  std::vector<Load> all = loads.loads_of(forces);
  MPI_Allreduce(MPI_IN_PLACE, all.data(),
                static_cast<int>(all.size() * (sizeof(Load) / sizeof(double))), MPI_DOUBLE, MPI_SUM,
                communicator);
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
            loads.shares[share].n_faces;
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
    const auto [base, apex] = medium.unknowns.solids_of(point.cell);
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
    const GapCell::Shape shape = point.cell.shape(positions);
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
  std::vector<double> at_corners = MediumSurface::pointwise_gaps().first;
  const GapMesher &mesher = medium.mesher;
  const SkinView view(mesher.skin, positions);
  double least = std::numeric_limits<double>::infinity();
  for (const SharpPoint &sharp : find_sharp_points(view))
    if (mesher.medium_between(sharp.face, sharp.sight.face) == medium.index)
      least = std::min(least, true_gap_at(view, sharp));
  auto corner = at_corners.begin();
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const unsigned int face = medium.unknowns.face_of(space.faces[on_solids.space_faces[index]]);
    TrueGaps gaps(view, face, [&](unsigned int opposite) {
      return mesher.medium_between(face, opposite) == medium.index;
    });
    least = std::min(least, gaps.least(least).gap);

    // A vertex that looks past the end of the other side keeps the mean of its faces.
    for (const unsigned int vertex : on_solids.faces[index]) {
      const unsigned int node = medium.unknowns.node_of(space.nodes[on_solids.nodes[vertex]]);
      const double gap = gaps.at(mesher.skin.point_of(face, node));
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
