#include "contact/drawn/drawn_surface.h"

namespace tertium {

DrawnSurface::DrawnSurface(const DiscreteSystem &system, const Medium &medium, const Vector &state,
                           std::optional<std::vector<double>> &initial_gaps)
    : MediumSurface(system, medium.domain),
      all_faces(surface_faces(space, system.conditions, medium.index)), initial_gaps(initial_gaps) {
  std::vector<unsigned int> shared, outer;
  for (const unsigned int face : all_faces)
    (space.faces[face].neighbour_domain != no_index ? shared : outer).push_back(face);
  const KeyOf key_of = [&](const Face &, unsigned int node) {
    return space.global_dof(space.nodes[node], space.dimension);
  };
  set_faces(std::move(shared), state, key_of);
  Sharing of_walls;
  Side walls = collect(std::move(outer), state, key_of, of_walls);
  GapSurvey survey(system, all_faces, state.begin());
  survey_gaps(survey, walls, medium.domain.chose_stiffness);
  vertices = sharing.owned_of(on_solids.vertices);
}

void DrawnSurface::survey_gaps(GapSurvey &survey, Side &walls, bool links_sides) {
  const auto look_from = [&](Side &side) {
    std::vector<GapSurvey::Start> starts;
    for (std::size_t face = 0; face < side.faces.size(); ++face)
      for (const unsigned int index : side.faces[face])
        if (const Vertex &vertex = side.vertices[index]; index == starts.size())
          starts.push_back({patch_of(side, face), vertex.position, vertex.deformed, -vertex.area});
    DistributedSurface::Hits hits = survey.look(starts);
    for (std::size_t index = 0; index < hits.size(); ++index)
      if (const auto &hit = hits[index]) {
        side.vertices[index].gap = hit->distance;
        side.vertices[index].opposite_normal = hit->normal;
        side.vertices[index].opposite_solid = hit->solid;
        side.vertices[index].share = hit->on_solid ? 0.5 : 1;
      }
    return hits;
  };
  const DistributedSurface::Hits hits = look_from(on_solids);
  if (links_sides)
    link_sides(survey.n_patches(), hits);
  look_from(walls);
  survey.look_between_vertices();
  min_gap = survey.min_gap();
  overlap = survey.overlap();

  const std::vector<double> face_gaps = survey.face_gaps();
  for (std::size_t face = 0; face < on_solids.faces.size(); ++face) {
    double least = face_gaps[patch_of(on_solids, face)];
    for (const unsigned int index : on_solids.faces[face])
      least = std::fmin(least, on_solids.vertices[index].gap);
    for (const unsigned int index : on_solids.faces[face])
      on_solids.vertices[index].clearance = std::min(on_solids.vertices[index].clearance, least);
  }
  sharing.merge(on_solids.vertices, [](Vertex &vertex, const Vertex &copy) {
    vertex.clearance = std::min(vertex.clearance, copy.clearance);
  });
}

void DrawnSurface::link_sides(std::size_t n_patches, const DistributedSurface::Hits &hits) {
  std::vector<OppositeMeans::Face> faces(n_patches);
  for (std::size_t index = 0; index < on_solids.faces.size(); ++index)
    for (const unsigned int vertex : on_solids.faces[index]) {
      OppositeMeans::Face &face = faces[patch_of(on_solids, index)];
      face.vertices[face.n_corners] = vertex;
      face.corners[face.n_corners++] = on_solids.vertices[vertex].deformed;
    }
  std::vector<double> areas;
  areas.reserve(hits.size());
  for (const Vertex &vertex : on_solids.vertices)
    areas.push_back(vertex.scalar_area);
  opposite_means.emplace(communicator, std::move(faces), areas, hits);
}

std::vector<double> DrawnSurface::measure_initial_gaps() const {
  std::vector<DistributedSurface::Look> looks;
  looks.reserve(vertices.size());
  for (const Vertex &vertex : vertices)
    looks.push_back({vertex.position, -vertex.initial_area / vertex.initial_area.norm(), true});
  const PeriodicPatches patches(system, all_faces, nullptr);
  std::vector<double> gaps;
  for (const auto &hit : DistributedSurface(communicator, patches.drawn).opposite(looks))
    gaps.push_back(hit ? hit->distance : NAN);
  return gaps;
}

double DrawnSurface::force_where_open(const MediumForces &forces, double share) const {
  if (!initial_gaps)
    initial_gaps = measure_initial_gaps();
  const std::vector<Values> lumped = lump(forces);
  double sum = 0;
  for (std::size_t index = 0; index < vertices.size(); ++index)
    if (const Vertex &vertex = vertices[index];
        std::isnan(vertex.gap) || vertex.gap > share * (*initial_gaps)[index])
      sum += vertex.share * lumped[index].vector.norm();
  return dealii::Utilities::MPI::sum(sum, communicator);
}

std::vector<double> DrawnSurface::mean_of_sides(const std::vector<double> &values,
                                                double parity) const {
  return opposite_means ? sharing.owned_of((*opposite_means)(sharing.with_copies(values), parity))
                        : values;
}

} // namespace tertium
