#include "contact/gap/surface_loads.h"

#include "contact/gap/gap_solids.h"

namespace tertium {

void SurfaceLoads::Gaps::add(const Gaps &other) {
  is_secondary = is_secondary || other.is_secondary;
  weight += other.weight;
  weighted_sum += other.weighted_sum;
  opposite_normal += other.opposite_normal;
  if (other.least < least) {
    least = other.least;
    opposite_solid = other.opposite_solid;
  }
}

void SurfaceLoads::Load::add(const Load &other) {
  force += other.force;
  heat_flow += other.heat_flow;
  push += other.push;
}

SurfaceLoads::Shares::Shares(const SkinPart &skin, const GapMesh::Faces &covered,
                             unsigned int medium, const Positions &positions)
    : skin(skin), by_node(skin.n_original_nodes) {
  for (const auto &[domain, index] : covered) {
    if (domain != medium)
      continue;
    const SkinFace &face = skin.faces[index];
    const Vector3 normal = FaceSample(face, positions, skin.centre_of(face)).normal;
    for (const unsigned int node : face.nodes) {
      if (on(face.surface, node) == no_index) {
        by_node[node].push_back(all.size());
        all.push_back({node, face.surface});
      }
      Share &share = all[on(face.surface, node)];
      ++share.n_faces;
      share.normal += normal;
    }
  }
}

unsigned int SurfaceLoads::Shares::on(unsigned int surface, unsigned int node) const {
  for (const unsigned int share : by_node[node])
    if (all[share].surface == surface)
      return share;
  return no_index;
}

unsigned int SurfaceLoads::Shares::facing(const Vector3 &normal, unsigned int node) const {
  const auto alignment = [&](unsigned int share) {
    return std::abs(all[share].normal * normal) / all[share].normal.norm();
  };
  const std::vector<unsigned int> &known = by_node[skin.original_node(node)];
  return *std::max_element(known.begin(), known.end(), [&](unsigned int a, unsigned int b) {
    return known.size() > 1 && alignment(a) < alignment(b);
  });
}

template <typename Sum>
std::vector<Sum> SurfaceLoads::sent_home(const std::vector<Sum> &sums) const {
  Letters<std::pair<unsigned int, Sum>> letters;
  for (std::size_t k = 0; k < sums.size(); ++k)
    letters.emplace_back(of_cells.skin.traits[of_cells.all[k].node].id,
                         std::pair(of_cells.all[k].surface, sums[k]));
  std::vector<Sum> totals(at_home.all.size());
  for (const auto &[node, note] : at_home.skin.by_node.deliver(letters))
    if (const unsigned int share = at_home.on(note.first, node); share != no_index)
      totals[share].add(note.second);
  return totals;
}

SurfaceLoads::SurfaceLoads(const MeshedMedium &medium, const Vector &state)
    : SurfaceLoads(medium, state, medium.points().skin().positions(&state)) {}

SurfaceLoads::SurfaceLoads(const MeshedMedium &medium, const Vector &state,
                           const Positions &at_cells)
    : medium(medium), covered(medium.points().mesh->faces_on(*medium.mesher.skin.home)),
      at_home(*medium.mesher.skin.home, covered, medium.index,
              medium.mesher.skin.home->positions(&state)),
      of_cells(medium.points().skin(), medium.points().mesh->faces, medium.index, at_cells) {
  std::vector<Gaps> own(of_cells.all.size());
  for (std::size_t k = 0; k < medium.points().size(); ++k) {
    const GapCell &cell = medium.points()[k].cell;
    const GapCell::Shape &shape = shapes.emplace_back(cell.shape(at_cells));
    own[of_cells.facing(shape.normal, cell.node)].is_secondary = true;
    const auto [base, apex] = solids_of(of_cells.skin, cell);
    for (const GapCell::Link &link : cell.links) {
      const double weight = cell.area * (std::abs(link.base) + std::abs(link.apex));
      own[of_cells.facing(shape.normal, link.node)].add(
          {false, weight, weight * shape.gap, shape.gap,
           cell.area * (std::abs(link.apex) - std::abs(link.base)) * shape.normal,
           link.apex != 0 ? base : apex});
    }
  }
  gaps = sent_home(own);
}

unsigned int SurfaceLoads::share_of(const Face &face, const Node &node) const {
  const Skin &home = at_home.skin;
  const Space &space = medium.system.space;
  return at_home.on(home.faces[skin_face_of(home, space, face)].surface,
                    skin_node_of(home, space, face, node));
}

std::vector<SurfaceLoads::Load> SurfaceLoads::loads_of(const MediumForces &forces) const {
  const GapPoints &points = medium.points();
  std::vector<Load> loads(of_cells.all.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const GapPoint &point = points[k];
    const GapPoint::Values &own = forces.by_cell[k];
    const double push = -point.vector_of(own, GapPoint::across) * shapes[k].normal;
    for (const GapCell::Link &link : point.cell.links) {
      Load &load = loads[of_cells.facing(shapes[k].normal, link.node)];
      load.push += (link.base + link.apex) * push;
      const std::array<double, 4> weights = point.weights_of(link);
      for (unsigned int part = 0; part <= point.centre(); ++part) {
        load.heat_flow += weights[part] * own[point.temperature(part)];
        if (part < point.centre())
          load.force += weights[part] * point.vector_of(own, part);
      }
    }
  }
  return sent_home(loads);
}

double SurfaceLoads::force_beyond(double gap, const MediumForces &forces) const {
  double sum = 0;
  for (std::size_t k = 0; k < shapes.size(); ++k)
    if (shapes[k].gap > gap)
      sum += medium.points()[k].vector_of(forces.by_cell[k], GapPoint::across).norm();
  return sum;
}

} // namespace tertium
