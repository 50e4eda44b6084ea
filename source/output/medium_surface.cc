#include "output/medium_surface.h"

#include <map>

namespace tertium {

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

MediumSurface::MediumSurface(const ContactSystem &system, const double *state, unsigned int medium)
    : communicator(system.space.communicator),
      is_meshed(system.space.model.domains[medium].is_meshed), system(system), space(system.space),
      medium(medium), own_faces(is_meshed ? faces_under(space, medium)
                                          : surface_faces(space, system.conditions, medium)),
      valences(space.partition), on_solids(collect(state, true)), sharing(join(on_solids)) {
  for (const unsigned int patch : on_solids.patches) {
    const Face &face = space.faces[own_faces[patch]];
    for (const unsigned int a : space.reference(face).nodes)
      ++valences.local_element(space.node(space.cells[face.cell], a).dofs[temperature_field]);
  }
  valences.compress(dealii::VectorOperation::add);
  valences.update_ghost_values();
  if (is_meshed)
    take_gaps_of_cells(space.skin_dofs.positions(space, state));
  else
    survey_gaps(state);
  vertices = sharing.owned_of(on_solids.vertices);
}

MediumSurface::Vertex MediumSurface::make_vertex(const Cell &cell, unsigned int vertex,
                                                 const CellPositions &deformed) const {
  const Node &node = space.node(cell, vertex);
  Vertex made;
  made.position = node.position;
  made.deformed = deformed.position(cell.element->at_nodes, vertex);
  for (unsigned int i = 0; i < space.dimension; ++i)
    made.is_supported = made.is_supported || system.conditions.is_held(space.dof(node, i));
  made.cavity_pressure =
      system.loads.cavity_pressure(space.model.domains[cell.domain], node.position);
  return made;
}

MediumSurface::Side MediumSurface::collect(const double *state, bool on_solid) const {
  Side side;
  const double sign = is_meshed ? -1 : 1;
  std::map<unsigned int, unsigned int> numbers;
  collectively(communicator, [&] {
    for (unsigned int patch = 0; patch < own_faces.size(); ++patch) {
      const Face &face = space.faces[own_faces[patch]];
      if (is_on_solid(face) != on_solid)
        continue;
      const Cell &cell = space.cells[face.cell];
      const ReferenceFace &reference = space.reference(face);
      const CellPositions initial(space, cell);
      const CellPositions deformed(space, cell, state);
      side.patches.push_back(patch);
      std::vector<unsigned int> &corners = side.faces.emplace_back();
      for (unsigned int v = 0; v < reference.n_vertices; ++v) {
        const unsigned int a = reference.nodes[v];
        const auto [entry, is_new] = numbers.emplace(space.node_index(cell, a), numbers.size());
        if (is_new) {
          side.vertices.push_back(make_vertex(cell, a, deformed));
          side.nodes.push_back(entry->first);
        }
        Vertex &vertex = side.vertices[corners.emplace_back(entry->second)];
        for (unsigned int q = 0; q < reference.quadrature.size(); ++q) {
          const double weight = cell.element->vertex_weight(a, reference.quadrature.points[q]);
          const Vector3 area = deformed.area(reference, q);
          vertex.initial_area += sign * weight * initial.area(reference, q);
          vertex.area += sign * weight * area;
          vertex.scalar_area += weight * area.norm();
        }
      }
    }
  });
  return side;
}

Sharing MediumSurface::join(Side &side) const {
  std::vector<std::uint64_t> keys;
  for (const unsigned int node : side.nodes)
    keys.push_back(space.global_dof(space.nodes[node], space.dimension));
  Sharing joined(communicator, keys);
  joined.merge(side.vertices, [](Vertex &vertex, const Vertex &copy) {
    vertex.initial_area += copy.initial_area;
    vertex.area += copy.area;
    vertex.scalar_area += copy.scalar_area;
  });
  return joined;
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
  for (std::size_t index = 0; index < on_solids.vertices.size(); ++index) {
    const Sums &own = sums[space.skin_dofs.of_nodes[on_solids.nodes[index]]];
    Vertex &vertex = on_solids.vertices[index];
    vertex.clearance = own.least;
    if (own.normal.norm() > 0) {
      vertex.gap = own.gap / own.weight;
      vertex.opposite_normal = own.normal / own.normal.norm();
    }
  }
}

void MediumSurface::survey_gaps(const double *state) {
  GapSurvey survey(system, own_faces, state);
  const auto look_from = [&](Side &side) {
    std::vector<GapSurvey::Start> starts;
    for (std::size_t face = 0; face < side.faces.size(); ++face)
      for (const unsigned int index : side.faces[face])
        if (const Vertex &vertex = side.vertices[index]; index == starts.size())
          starts.push_back({side.patches[face], vertex.position, vertex.deformed, -vertex.area});
    const DistributedSurface::Hits hits = survey.look(starts);
    for (std::size_t index = 0; index < hits.size(); ++index)
      if (const auto &hit = hits[index]) {
        side.vertices[index].gap = hit->distance;
        side.vertices[index].opposite_normal = hit->normal;
        side.vertices[index].share = hit->on_solid ? 0.5 : 1;
      }
  };
  Side walls = collect(state, false);
  join(walls);
  look_from(on_solids);
  look_from(walls);
  survey.look_between_vertices();
  min_gap = survey.min_gap();
  overlap = survey.overlap();

  const std::vector<double> face_gaps = survey.face_gaps();
  for (std::size_t face = 0; face < on_solids.faces.size(); ++face) {
    double least = face_gaps[on_solids.patches[face]];
    for (const unsigned int index : on_solids.faces[face])
      least = std::fmin(least, on_solids.vertices[index].gap);
    for (const unsigned int index : on_solids.faces[face])
      on_solids.vertices[index].clearance = std::min(on_solids.vertices[index].clearance, least);
  }
  sharing.merge(on_solids.vertices, [](Vertex &vertex, const Vertex &copy) {
    vertex.clearance = std::min(vertex.clearance, copy.clearance);
  });
}

std::vector<double> MediumSurface::initial_gaps() const {
  if (is_meshed)
    return std::vector(vertices.size(), system.points.is_resting(medium)
                                            ? space.gaps.mesher().medium(medium).least_height
                                            : system.points.least_gap(medium));
  std::vector<DistributedSurface::Look> looks;
  looks.reserve(vertices.size());
  for (const Vertex &vertex : vertices)
    looks.push_back({vertex.position, -vertex.initial_area / vertex.initial_area.norm(), true});
  const PeriodicPatches patches(system, own_faces, nullptr);
  std::vector<double> gaps;
  for (const auto &hit : DistributedSurface(communicator, patches.drawn).opposite(looks))
    gaps.push_back(hit ? hit->distance : NAN);
  return gaps;
}

std::vector<unsigned int> MediumSurface::face_sizes() const {
  std::vector<unsigned int> sizes;
  sizes.reserve(on_solids.faces.size());
  for (const std::vector<unsigned int> &face : on_solids.faces)
    sizes.push_back(face.size());
  return sizes;
}

void MediumSurface::Values::add(double factor, const Space &space, const Node &node,
                                const double *nodal) {
  scalar += factor * nodal[node.dofs[temperature_field]];
  for (unsigned int i = 0; i < space.dimension; ++i)
    vector[i] += factor * nodal[space.dof(node, i)];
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
  const WithGhosts nodal(forces);
  std::vector<Values> sums(on_solids.vertices.size());
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const Face &face = space.faces[own_faces[on_solids.patches[index]]];
    const Cell &cell = space.cells[face.cell];
    const ReferenceFace &reference = space.reference(face);
    for (unsigned int v = 0; v < reference.n_vertices; ++v)
      for (const unsigned int a : reference.nodes) {
        const Node &node = space.node(cell, a);
        sums[on_solids.faces[index][v]].add(
            cell.element->vertex_weight(reference.nodes[v], cell.element->nodes[a]) /
                valences.local_element(node.dofs[temperature_field]),
            space, node, nodal.values());
      }
  }
  sharing.merge(sums, [](Values &sum, const Values &part) {
    sum.vector += part.vector;
    sum.scalar += part.scalar;
  });
  return sharing.owned_of(sums);
}

std::vector<MediumSurface::Values> MediumSurface::sample(const Vector &field) const {
  const WithGhosts nodal(field);
  std::vector<Values> values;
  for (const unsigned int node : sharing.owned_of(on_solids.nodes))
    values.emplace_back().add(1, space, space.nodes[node], nodal.values());
  return values;
}

std::vector<double> MediumSurface::smoothed(const std::vector<double> &per_area) const {
  struct Mean {
    double sum = 0, weight = 0;
  };
  const std::vector<double> all = sharing.with_copies(per_area);
  std::vector<Mean> means(all.size());
  for (const std::vector<unsigned int> &face : on_solids.faces) {
    const auto edge = [&](std::size_t from, std::size_t to) {
      return on_solids.vertices[face[to]].deformed - on_solids.vertices[face[from]].deformed;
    };
    const std::size_t last = face.size() - 1;
    const double size =
        last == 1 ? edge(0, 1).norm() : cross_product_3d(edge(0, last), edge(1, 2)).norm();
    const double weight = size / static_cast<double>(face.size() * face.size());
    for (const unsigned int to : face)
      for (const unsigned int from : face) {
        means[to].weight += weight;
        means[to].sum += weight * all[from];
      }
  }
  sharing.merge(means, [](Mean &mean, const Mean &part) {
    mean.sum += part.sum;
    mean.weight += part.weight;
  });
  std::vector<double> result;
  for (const Mean &mean : sharing.owned_of(means))
    result.push_back(mean.sum / mean.weight);
  return result;
}

std::vector<double> MediumSurface::pressures(const std::vector<Values> &forces) const {
  std::vector<double> nodal;
  for (std::size_t index = 0; index < vertices.size(); ++index)
    nodal.push_back(-(forces[index].vector * vertices[index].area) /
                    vertices[index].area.norm_square());
  return smoothed(nodal);
}

} // namespace tertium
