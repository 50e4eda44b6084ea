#include "output/medium_surface.h"

#include "base/collective.h"

#include <map>

namespace tertium {
namespace {

/// Looks from points of the surfaces across the medium, and keeps the least gaps.
class GapSurvey {
public:
  GapSurvey(const std::vector<Patch> &initial, const std::vector<Patch> &deformed)
      : face_gaps(deformed.size(), std::numeric_limits<double>::infinity()), initial(initial),
        deformed(deformed), search(deformed) {}

  /// From a point of @p face that started at @p origin.
  std::optional<SurfaceSearch::Hit> look(std::size_t face, const Point3 &origin, const Point3 &from,
                                         const Vector3 &normal) {
    const auto was_behind = [&](const Patch &patch) {
      const Patch &drawn = initial[&patch - deformed.data()];
      return (origin - drawn.points[4]) * drawn.normal <= 0;
    };
    const auto hit =
        search.opposite(from, normal / normal.norm(), deformed[face].on_solid, was_behind);
    if (!hit)
      return hit;
    for (double *gap : {&face_gaps[face], &face_gaps[hit->patch - deformed.data()], &min_gap})
      *gap = std::min(*gap, hit->distance);
    if (-hit->distance > overlap.depth)
      overlap = {-hit->distance, initial[face].points[0].distance(initial[face].points[2]), origin};
    return hit;
  }

  std::vector<double> face_gaps;
  double min_gap = std::numeric_limits<double>::infinity();
  Overlap overlap;

private:
  const std::vector<Patch> &initial, &deformed;
  const SurfaceSearch search;
};

} // namespace

Vector3 MediumSurface::Vertex::contact_normal() const {
  constexpr double corner_cosine = 0.97;
  return area.norm() < corner_cosine * scalar_area && !std::isnan(gap) ? opposite_normal
                                                                       : area / area.norm();
}

double MediumSurface::Vertex::slant_of(const Vector3 &force) const {
  if (std::isnan(gap))
    return 0;
  const auto angle = [](const Vector3 &a, const Vector3 &b) {
    return std::atan2(cross_product_3d(a, b).norm(), std::abs(a * b));
  };

  // It may lie anywhere between the normals of the faces here and opposite.
  const double bend = std::acos(std::min(1.0, area.norm() / scalar_area));
  const double detour =
      angle(force, area) + angle(force, opposite_normal) - angle(area, opposite_normal);
  return std::max(0.0, detour / 2 - bend);
}

struct MediumSurface::GatheredFace {
  Patch initial, deformed;
  unsigned int n_vertices = 0;
  std::array<dealii::types::global_dof_index, 4> ids;
  std::array<unsigned int, 4> skin_nodes;
  std::array<Vertex, 4> corners; ///< With this face's part of the areas.
};

MediumSurface::MediumSurface(const ContactSystem &system, const double *state, unsigned int medium)
    : is_meshed(system.space.model.domains[medium].is_meshed), system(system), space(system.space),
      medium(medium), own_faces(is_meshed ? faces_under(space, medium)
                                          : surface_faces(space, system.conditions, medium)),
      valences(space.partition) {
  std::vector<GatheredFace> gathered;
  collectively(space.communicator, [&] {
    for (const unsigned int index : own_faces) {
      const Face &face = space.faces[index];
      gathered.push_back(describe(face, state));
      if (is_on_solid(face))
        for (const unsigned int a : space.reference(face).nodes)
          ++valences.local_element(space.node(space.cells[face.cell], a).dofs[temperature_field]);
    }
  });
  valences.compress(dealii::VectorOperation::add);
  valences.update_ghost_values();
  gathered = gather_items(space.communicator, gathered, false);
  const Positions positions = is_meshed ? space.skin_dofs.positions(space, state) : Positions();
  on_first_rank(space.communicator, [&] {
    join(gathered);
    if (is_meshed)
      take_gaps_of_cells(positions);
  });
  MPI_Bcast(&overlap, sizeof(overlap), MPI_BYTE, 0, space.communicator);
}

MediumSurface::GatheredFace MediumSurface::describe(const Face &face, const double *state) const {
  const Cell &cell = space.cells[face.cell];
  const ReferenceFace &reference = space.reference(face);
  const CellPositions initial(space, cell);
  const CellPositions deformed(space, cell, state);
  GatheredFace record{make_patch(space, face, nullptr),
                      make_patch(space, face, state),
                      reference.n_vertices,
                      {},
                      {},
                      {}};
  record.initial.on_solid = is_on_solid(face);
  const double side = is_meshed ? -1 : 1;
  for (unsigned int v = 0; v < reference.n_vertices; ++v) {
    const unsigned int vertex = reference.nodes[v];
    const Node &node = space.node(cell, vertex);
    Vertex &corner = record.corners[v];
    record.ids[v] = space.partition->local_to_global(node.dofs[temperature_field]);
    if (is_meshed)
      record.skin_nodes[v] = space.skin_dofs.of_nodes[space.node_index(cell, vertex)];
    corner.position = node.position;
    corner.deformed = deformed.position(cell.element->at_nodes, vertex);
    for (unsigned int i = 0; i < space.dimension; ++i)
      corner.is_supported = corner.is_supported || system.conditions.is_held(space.dof(node, i));
    corner.cavity_pressure =
        system.loads.cavity_pressure(space.model.domains[cell.domain], node.position);
    for (unsigned int q = 0; q < reference.quadrature.size(); ++q) {
      const double weight = cell.element->vertex_weight(vertex, reference.quadrature.points[q]);
      corner.initial_area += side * weight * initial.area(reference, q);
      corner.area += side * weight * deformed.area(reference, q);
      corner.scalar_area += weight * deformed.area(reference, q).norm();
    }
  }
  return record;
}

void MediumSurface::join(const std::vector<GatheredFace> &gathered) {
  // The vertices of walls follow those of the solids, and are dropped once the gaps are known.
  std::vector<std::vector<std::size_t>> vertex_faces;
  std::size_t n_on_solids = 0;
  for (const bool on_solid : {true, false}) {
    n_on_solids = vertices.size();
    std::map<dealii::types::global_dof_index, unsigned int> numbers;
    for (std::size_t index = 0; index < gathered.size(); ++index) {
      const GatheredFace &face = gathered[index];
      if (face.initial.on_solid != on_solid)
        continue;
      std::vector<unsigned int> corners;
      for (unsigned int v = 0; v < face.n_vertices; ++v) {
        const Vertex &corner = face.corners[v];
        const auto [entry, is_new] = numbers.emplace(face.ids[v], vertices.size());
        if (is_new) {
          vertices.push_back(corner);
          vertex_faces.emplace_back();
          skin_nodes.push_back(face.skin_nodes[v]);
        } else {
          Vertex &sum = vertices[entry->second];
          sum.initial_area += corner.initial_area;
          sum.area += corner.area;
          sum.scalar_area += corner.scalar_area;
        }
        vertex_faces[entry->second].push_back(index);
        corners.push_back(entry->second);
      }
      if (on_solid)
        faces.push_back(corners);
    }
  }
  if (!is_meshed)
    survey_gaps(gathered, vertex_faces);
  vertices.resize(n_on_solids);
}

void MediumSurface::take_gaps_of_cells(const Positions &positions) {
  struct Sums {
    double weight = 0, gap = 0;
    double least = std::numeric_limits<double>::infinity();
    Vector3 normal;
  };
  std::vector<Sums> sums(positions.size());
  for (const GapCell &cell : space.gaps.mesh->cells) {
    if (cell.key.medium != medium)
      continue;
    const GapCell::Shape shape = cell.shape(positions);
    min_gap = std::min(min_gap, shape.gap);
    for (const GapCell::Link &link : cell.links) {
      Sums &own = sums[link.node];
      const double weight = cell.area * (std::abs(link.base) + std::abs(link.apex));
      own.weight += weight;
      own.gap += weight * shape.gap;
      own.least = std::min(own.least, shape.gap);
      own.normal += cell.area * (std::abs(link.apex) - std::abs(link.base)) * shape.normal;
    }
  }
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    const Sums &own = sums[skin_nodes[index]];
    vertices[index].clearance = own.least;
    if (own.normal.norm() > 0) {
      vertices[index].gap = own.gap / own.weight;
      vertices[index].opposite_normal = own.normal / own.normal.norm();
    }
  }
}

void MediumSurface::survey_gaps(const std::vector<GatheredFace> &gathered,
                                const std::vector<std::vector<std::size_t>> &vertex_faces) {
  std::vector<Patch> deformed;
  for (const GatheredFace &face : gathered) {
    undeformed.push_back(face.initial);
    deformed.push_back(face.deformed);
  }
  const std::vector<PeriodicImage> images = periodic_images(space, system.conditions, undeformed);
  const Matrix3 mean_deformation = system.mean_deformation();
  add_images(undeformed, images, nullptr);
  add_images(deformed, images, &mean_deformation);
  GapSurvey survey(undeformed, deformed);
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    Vertex &vertex = vertices[index];
    if (const auto hit =
            survey.look(vertex_faces[index][0], vertex.position, vertex.deformed, -vertex.area)) {
      vertex.gap = hit->distance;
      vertex.opposite_normal = hit->patch->normal;
      vertex.share = hit->patch->on_solid ? 0.5 : 1;
      for (const std::size_t face : vertex_faces[index])
        survey.face_gaps[face] = std::min(survey.face_gaps[face], vertex.gap);
    }
  }

  // Curved or twisted faces can come closest between their vertices.
  for (std::size_t face = 0; face < gathered.size(); ++face)
    for (unsigned int k = 0; k < (space.dimension == 2 ? 3U : 9U); ++k)
      if (space.model.degree == 2 || k == 4)
        survey.look(face, undeformed[face].points[k], deformed[face].points[k],
                    deformed[face].normal);

  for (std::size_t k = 0; k < images.size(); ++k) {
    double &gap = survey.face_gaps[images[k].patch];
    gap = std::min(gap, survey.face_gaps[gathered.size() + k]);
  }

  for (std::size_t index = 0; index < vertices.size(); ++index)
    for (const std::size_t face : vertex_faces[index])
      vertices[index].clearance = std::min(vertices[index].clearance, survey.face_gaps[face]);
  min_gap = survey.min_gap;
  overlap = survey.overlap;
}

std::vector<double> MediumSurface::initial_gaps() const {
  if (is_meshed)
    return std::vector(vertices.size(), system.points.is_resting(medium)
                                            ? space.gaps.mesher().medium(medium).least_height
                                            : system.points.least_gap(medium));
  const SurfaceSearch search(undeformed);
  std::vector<double> gaps;
  for (const Vertex &vertex : vertices) {
    const auto hit =
        search.opposite(vertex.position, -vertex.initial_area / vertex.initial_area.norm(), true);
    gaps.push_back(hit ? hit->distance : NAN);
  }
  return gaps;
}

template <typename Weight>
std::vector<MediumSurface::Values> MediumSurface::gather_corners(const Vector &nodal,
                                                                 const Weight &weight) const {
  const WithGhosts all(nodal);
  std::vector<Values> corners;
  for (const unsigned int index : own_faces) {
    const Face &face = space.faces[index];
    const Cell &cell = space.cells[face.cell];
    const ReferenceFace &reference = space.reference(face);
    for (unsigned int v = 0; v < reference.n_vertices && is_on_solid(face); ++v) {
      Values &corner = corners.emplace_back();
      for (const unsigned int a : reference.nodes) {
        const Node &node = space.node(cell, a);
        const double factor = weight(cell, reference.nodes[v], a);
        corner.scalar += factor * all.values()[node.dofs[temperature_field]];
        for (unsigned int i = 0; i < space.dimension; ++i)
          corner.vector[i] += factor * all.values()[space.dof(node, i)];
      }
    }
  }
  return gather_items(space.communicator, corners, false);
}

std::vector<MediumSurface::Values> MediumSurface::lump(Vector forces) const {
  if (is_meshed)
    system.conditions.constraints().skin_ties.condense(forces);

  // A node that hangs inside the medium passes its force on to the surface.
  Ties inside = system.conditions.constraints().hanging_ties;
  if (inside.exist) {
    std::vector<bool> is_on_surface(forces.locally_owned_size());
    for (const Node &node : space.nodes)
      for (unsigned int c = 0; c <= space.dimension && space.owns(node); ++c)
        is_on_surface[space.dof(node, c)] =
            valences.local_element(node.dofs[temperature_field]) > 0;
    for (Ties::Link &link : inside.links)
      link.weight *= is_on_surface[link.follower] ? 0 : 1;
    inside.condense(forces);
  }
  const std::vector<Values> corners =
      gather_corners(forces, [&](const Cell &cell, unsigned int vertex, unsigned int a) {
        return cell.element->vertex_weight(vertex, cell.element->nodes[a]) /
               valences.local_element(space.node(cell, a).dofs[temperature_field]);
      });
  std::vector<Values> sums(vertices.size());
  auto corner = corners.begin();
  for (const std::vector<unsigned int> &face : faces)
    for (const unsigned int vertex : face) {
      sums[vertex].vector += corner->vector;
      sums[vertex].scalar += corner++->scalar;
    }
  return sums;
}

std::vector<MediumSurface::Values> MediumSurface::sample(const Vector &field) const {
  const std::vector<Values> corners = gather_corners(
      field, [](const Cell &, unsigned int vertex, unsigned int a) { return vertex == a ? 1 : 0; });
  std::vector<Values> values(vertices.size());
  auto corner = corners.begin();
  for (const std::vector<unsigned int> &face : faces)
    for (const unsigned int vertex : face)
      values[vertex] = *corner++;
  return values;
}

std::vector<double> MediumSurface::smoothed(const std::vector<double> &per_area) const {
  std::vector<double> sums(vertices.size());
  std::vector<double> weights(vertices.size());
  for (const std::vector<unsigned int> &face : faces) {
    const auto edge = [&](std::size_t from, std::size_t to) {
      return vertices[face[to]].deformed - vertices[face[from]].deformed;
    };
    const std::size_t last = face.size() - 1;
    const double size =
        last == 1 ? edge(0, 1).norm() : cross_product_3d(edge(0, last), edge(1, 2)).norm();
    const double weight = size / static_cast<double>(face.size() * face.size());
    for (const unsigned int to : face)
      for (const unsigned int from : face) {
        weights[to] += weight;
        sums[to] += weight * per_area[from];
      }
  }
  for (std::size_t index = 0; index < sums.size(); ++index)
    sums[index] /= weights[index];
  return sums;
}

std::vector<double> MediumSurface::pressures(const std::vector<Values> &forces) const {
  std::vector<double> nodal;
  for (std::size_t index = 0; index < vertices.size(); ++index)
    nodal.push_back(-(forces[index].vector * vertices[index].area) /
                    vertices[index].area.norm_square());
  return smoothed(nodal);
}

} // namespace tertium
