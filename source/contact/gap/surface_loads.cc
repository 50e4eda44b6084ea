#include "contact/gap/surface_loads.h"

namespace tertium {

SurfaceLoads::SurfaceLoads(const MeshedMedium &medium, const Positions &positions)
    : medium(medium), mesh(*medium.points().mesh), skin(medium.mesher.skin), positions(positions),
      shares_at(skin.n_original_nodes) {
  for (const GapCell &cell : mesh.cells)
    shapes.push_back(cell.shape(positions));
  find_shares();
  take_gaps();
}

void SurfaceLoads::find_shares() {
  for (const auto &[domain, index] : mesh.faces) {
    if (domain != medium.index)
      continue;
    const SkinFace &face = skin.faces[index];
    const Vector3 normal = FaceSample(face, positions, skin.centre_of(face)).normal;
    for (const unsigned int node : face.nodes) {
      std::vector<unsigned int> &known = shares_at[node];
      auto same = std::find_if(known.begin(), known.end(), [&](unsigned int share) {
        return shares[share].surface == face.surface;
      });
      if (same == known.end()) {
        same = known.insert(same, shares.size());
        shares.emplace_back().surface = face.surface;
      }
      ++shares[*same].n_faces;
      shares[*same].normal += normal;
    }
  }
}

void SurfaceLoads::take_gaps() {
  std::vector<double> weights(shares.size());
  std::vector<double> gaps(shares.size());
  for (std::size_t index = 0; index < shapes.size(); ++index) {
    const GapCell &cell = mesh.cells[index];
    if (cell.key.medium != medium.index)
      continue;
    const GapCell::Shape &shape = shapes[index];
    shares[share_facing(cell.key.node, shape.normal)].is_secondary = true;
    const auto [base, apex] = medium.unknowns.solids_of(cell);
    for (const GapCell::Link &link : cell.links) {
      const unsigned int k = share_facing(link.node, shape.normal);
      const double weight = cell.area * (std::abs(link.base) + std::abs(link.apex));
      weights[k] += weight;
      gaps[k] += weight * shape.gap;
      if (shape.gap < shares[k].least_gap)
        shares[k].opposite_solid = link.apex != 0 ? base : apex;
      shares[k].least_gap = std::min(shares[k].least_gap, shape.gap);
      shares[k].opposite_normal +=
          cell.area * (std::abs(link.apex) - std::abs(link.base)) * shape.normal;
    }
  }
  for (std::size_t k = 0; k < shares.size(); ++k)
    if (const double length = shares[k].opposite_normal.norm(); length > 0) {
      shares[k].gap = gaps[k] / weights[k];
      shares[k].opposite_normal /= length;
    }
}

unsigned int SurfaceLoads::share_facing(unsigned int node, const Vector3 &normal) const {
  const auto alignment = [&](unsigned int share) {
    return std::abs(shares[share].normal * normal) / shares[share].normal.norm();
  };
  const std::vector<unsigned int> &known = shares_at[skin.original_node(node)];
  return *std::max_element(known.begin(), known.end(), [&](unsigned int a, unsigned int b) {
    return alignment(a) < alignment(b);
  });
}

unsigned int SurfaceLoads::share_of(const Face &face, const Node &node) const {
  const unsigned int surface = skin.faces[medium.unknowns.face_of(face)].surface;
  const std::vector<unsigned int> &known = shares_at[medium.unknowns.node_of(node)];
  return *std::find_if(known.begin(), known.end(),
                       [&](unsigned int share) { return shares[share].surface == surface; });
}

std::vector<SurfaceLoads::Load> SurfaceLoads::loads_of(const MediumForces &forces) const {
  const GapPoints &points = medium.points();
  std::vector<Load> loads(shares.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const GapPoint &point = points[k];
    const GapPoint::Values &own = forces.by_cell[k];
    const Vector3 &normal = shapes[points.cell_of(k)].normal;
    const double push = -point.vector_of(own, GapPoint::across) * normal;
    for (const GapCell::Link &link : point.cell.links) {
      Load &load = loads[share_facing(link.node, normal)];
      load.push += (link.base + link.apex) * push;
      const std::array<double, 4> weights = point.weights_of(link);
      for (unsigned int part = 0; part <= point.centre(); ++part) {
        load.heat_flow += weights[part] * own[point.temperature(part)];
        if (part < point.centre())
          load.force += weights[part] * point.vector_of(own, part);
      }
    }
  }
  return loads;
}

double SurfaceLoads::force_beyond(double gap, const MediumForces &forces) const {
  const GapPoints &points = medium.points();
  double sum = 0;
  for (std::size_t k = 0; k < points.size(); ++k)
    if (shapes[points.cell_of(k)].gap > gap)
      sum += points[k].vector_of(forces.by_cell[k], GapPoint::across).norm();
  return sum;
}

} // namespace tertium
