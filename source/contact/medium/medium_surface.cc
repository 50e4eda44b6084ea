#include "contact/medium/medium_surface.h"

#include <map>
#include <numeric>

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

MediumSurface::MediumSurface(const DiscreteSystem &system, const Domain &medium)
    : communicator(system.space.communicator), is_meshed(medium.is_meshed), system(system),
      space(system.space), keeps_force(is_meshed || medium.chose_stiffness),
      valences(space.partition) {}

void MediumSurface::set_faces(std::vector<unsigned int> faces, const Vector &state,
                              const KeyOf &key_of) {
  on_solids = collect(std::move(faces), state, key_of, sharing);
  for (const unsigned int index : on_solids.space_faces) {
    const Face &face = space.faces[index];
    for (const unsigned int a : space.reference(face).nodes)
      ++valences.local_element(space.node(space.cells[face.cell], a).dofs[temperature_field]);
  }
  valences.compress(dealii::VectorOperation::add);
  valences.update_ghost_values();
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

MediumSurface::Side MediumSurface::collect(std::vector<unsigned int> faces, const Vector &state,
                                           const KeyOf &key_of, Sharing &joined) const {
  Side side;
  side.space_faces = std::move(faces);
  const double sign = is_meshed ? -1 : 1; // Those are faces of the solids.
  std::map<std::uint64_t, unsigned int> numbers;
  collectively(communicator, [&] {
    for (const unsigned int index : side.space_faces) {
      const Face &face = space.faces[index];
      const Cell &cell = space.cells[face.cell];
      const ReferenceFace &reference = space.reference(face);
      const CellPositions initial(space, cell);
      const CellPositions deformed(space, cell, state.begin());
      std::vector<unsigned int> &corners = side.faces.emplace_back();
      std::vector<double> &areas = side.areas.emplace_back();
      for (unsigned int v = 0; v < reference.n_vertices; ++v) {
        const unsigned int a = reference.nodes[v];
        const unsigned int node = space.node_index(cell, a);
        const std::uint64_t key = key_of(face, node);
        const auto [entry, is_new] = numbers.emplace(key, numbers.size());
        if (is_new) {
          side.vertices.emplace_back(make_vertex(cell, a, deformed)).key = key;
          side.vertices.back().solid = space.solid_at(face);
          side.nodes.push_back(node);
        }
        Vertex &vertex = side.vertices[corners.emplace_back(entry->second)];
        double &corner_area = areas.emplace_back();
        for (unsigned int q = 0; q < reference.quadrature.size(); ++q) {
          const double weight = cell.element->vertex_weight(a, reference.quadrature.points[q]);
          const Vector3 area = deformed.area(reference, q);
          vertex.initial_area += sign * weight * initial.area(reference, q);
          vertex.area += sign * weight * area;
          vertex.scalar_area += weight * area.norm();
          corner_area += weight * area.norm();
        }
      }
    }
  });

  std::vector<std::uint64_t> keys;
  keys.reserve(side.vertices.size());
  for (const Vertex &vertex : side.vertices)
    keys.push_back(vertex.key);
  joined = Sharing(communicator, keys);
  joined.merge(side.vertices, [](Vertex &vertex, const Vertex &copy) {
    vertex.initial_area += copy.initial_area;
    vertex.area += copy.area;
    vertex.scalar_area += copy.scalar_area;
  });
  return side;
}

std::pair<std::vector<double>, double> MediumSurface::pointwise_gaps() const {
  std::vector<double> at_corners;
  for (const std::vector<unsigned int> &face : on_solids.faces)
    for (const unsigned int vertex : face)
      at_corners.push_back(on_solids.vertices[vertex].gap);
  return {at_corners, min_gap};
}

void MediumSurface::add_passed(const MediumForces &forces, PartContacts &contacts) const {
  const std::vector<Values> lumped = lump(forces);
  for (std::size_t index = 0; index < vertices.size(); ++index) {
    const Vertex &vertex = vertices[index];
    contacts.add(
        vertex.solid, vertex.opposite_solid,
        {-vertex.share * lumped[index].vector, 0, -vertex.share * lumped[index].scalar, {}, {}});
  }
}

std::vector<double> MediumSurface::covered_areas() const {
  std::vector<double> areas;
  areas.reserve(vertices.size());
  for (const Vertex &vertex : vertices)
    areas.push_back(vertex.scalar_area);
  return areas;
}

std::vector<unsigned int> MediumSurface::face_sizes() const {
  std::vector<unsigned int> sizes;
  sizes.reserve(on_solids.faces.size());
  for (const std::vector<unsigned int> &face : on_solids.faces)
    sizes.push_back(face.size());
  return sizes;
}

std::vector<unsigned int> MediumSurface::corner_solids() const {
  std::vector<unsigned int> solids;
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index)
    solids.insert(solids.end(), on_solids.faces[index].size(),
                  space.solid_at(space.faces[on_solids.space_faces[index]]));
  return solids;
}

std::vector<double> MediumSurface::corner_areas() const {
  std::vector<double> areas;
  for (const std::vector<double> &face : on_solids.areas)
    areas.insert(areas.end(), face.begin(), face.end());
  return areas;
}

void MediumSurface::Values::add(double factor, const Space &space, const Node &node,
                                const double *nodal) {
  scalar += factor * nodal[node.dofs[temperature_field]];
  for (unsigned int i = 0; i < space.dimension; ++i)
    vector[i] += factor * nodal[space.dof(node, i)];
}

std::vector<MediumSurface::Values> MediumSurface::merged(std::vector<Values> sums) const {
  sharing.merge(sums, [](Values &sum, const Values &part) {
    sum.vector += part.vector;
    sum.scalar += part.scalar;
    sum.push += part.push;
  });
  return sharing.owned_of(sums);
}

std::vector<MediumSurface::Values> MediumSurface::lump_nodal(Vector forces) const {
  std::vector<Values> sums(on_solids.vertices.size());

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
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const Face &face = space.faces[on_solids.space_faces[index]];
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
  sums = merged(std::move(sums));
  for (std::size_t index = 0; index < sums.size(); ++index)
    sums[index].push = -sums[index].vector * vertices[index].contact_normal();
  return sums;
}

std::vector<MediumSurface::Values> MediumSurface::sample(const Vector &field) const {
  const WithGhosts nodal(field);
  std::vector<Values> values;
  for (const unsigned int node : sharing.owned_of(on_solids.nodes))
    values.emplace_back().add(1, space, space.nodes[node], nodal.values());
  return values;
}

std::vector<double> MediumSurface::smoothing_weights(std::size_t index) const {
  if (keeps_force)
    return on_solids.areas[index];
  const std::vector<unsigned int> &face = on_solids.faces[index];
  const auto edge = [&](std::size_t from, std::size_t to) {
    return on_solids.vertices[face[to]].deformed - on_solids.vertices[face[from]].deformed;
  };
  const std::size_t last = face.size() - 1;
  const double size =
      last == 1 ? edge(0, 1).norm() : cross_product_3d(edge(0, last), edge(1, 2)).norm();
  return std::vector(face.size(), size / static_cast<double>(face.size()));
}

std::vector<double> MediumSurface::smoothed(const std::vector<double> &per_area) const {
  struct Mean {
    double sum = 0, weight = 0;
  };
  const std::vector<double> all = sharing.with_copies(per_area);
  std::vector<Mean> means(all.size());
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index) {
    const std::vector<unsigned int> &face = on_solids.faces[index];
    const std::vector<double> weights = smoothing_weights(index);
    const double size = std::accumulate(weights.begin(), weights.end(), 0.0);
    double mean = 0;
    for (std::size_t v = 0; v < face.size(); ++v)
      mean += weights[v] / size * all[face[v]];
    for (std::size_t v = 0; v < face.size(); ++v) {
      means[face[v]].weight += weights[v];
      means[face[v]].sum += weights[v] * mean;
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
    nodal.push_back(keeps_force ? forces[index].push / vertices[index].scalar_area
                                : -(forces[index].vector * vertices[index].area) /
                                      vertices[index].area.norm_square());
  return mean_of_sides(smoothed(nodal), 1);
}

} // namespace tertium
