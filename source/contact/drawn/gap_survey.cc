#include "contact/drawn/gap_survey.h"

#include <numeric>

namespace tertium {

PeriodicPatches::PeriodicPatches(const DiscreteSystem &system,
                                 const std::vector<unsigned int> &faces, const double *state) {
  const Space &space = system.space;
  for (const unsigned int face : faces) {
    drawn.push_back(make_patch(space, space.faces[face], nullptr));
    if (state != nullptr)
      deformed.push_back(make_patch(space, space.faces[face], state));
  }
  images = periodic_images(space, system.conditions, drawn);
  add_images(drawn, images, nullptr);
  if (state != nullptr) {
    const Matrix3 mean_deformation = system.mean_deformation();
    add_images(deformed, images, &mean_deformation);
  }
}

GapSurvey::GapSurvey(const DiscreteSystem &system, const std::vector<unsigned int> &faces,
                     const double *state)
    : space(system.space), patches(system, faces, state), n_faces(faces.size()),
      surface(space.communicator, patches.deformed, &patches.drawn),
      gaps(patches.drawn.size(), std::numeric_limits<double>::infinity()) {}

DistributedSurface::Hits GapSurvey::look(const std::vector<Start> &starts) {
  std::vector<DistributedSurface::Look> looks;
  looks.reserve(starts.size());
  for (const Start &start : starts)
    looks.push_back({start.deformed, start.normal / start.normal.norm(),
                     patches.deformed[start.face].on_solid,
                     DistributedSurface::Look::those_before_origin, start.origin});
  DistributedSurface::Hits hits = surface.opposite(looks);
  Mail<std::pair<unsigned int, double>> seen;
  for (std::size_t k = 0; k < hits.size(); ++k)
    if (const auto &hit = hits[k]) {
      const unsigned int face = starts[k].face;
      gaps[face] = std::min(gaps[face], hit->distance);
      seen[hit->address.rank].emplace_back(hit->address.patch, hit->distance);
      if (-hit->distance > deepest.depth)
        deepest = {-hit->distance, patches.drawn[face].size(), starts[k].origin};
    }
  for (const auto &[rank, theirs] : exchange_items(space.communicator, seen))
    for (const auto &[patch, gap] : theirs)
      gaps[patch] = std::min(gaps[patch], gap);
  return hits;
}

void GapSurvey::look_between_vertices() {
  constexpr unsigned int centre = 4;
  std::vector<Start> starts;
  for (unsigned int face = 0; face < n_faces; ++face)
    for (unsigned int k = 0; k < (space.dimension == 2 ? 3U : 9U); ++k)
      if (const Patch &patch = patches.deformed[face]; space.model.degree == 2 || k == centre)
        starts.push_back({face, patches.drawn[face].points[k], patch.points[k], patch.normal});
  look(starts);
}

std::vector<double> GapSurvey::face_gaps() const {
  std::vector<double> least(gaps.begin(), gaps.begin() + n_faces);
  for (std::size_t k = 0; k < patches.images.size(); ++k) {
    double &gap = least[patches.images[k].patch];
    gap = std::min(gap, gaps[n_faces + k]);
  }
  return least;
}

double GapSurvey::min_gap() const {
  const double least =
      std::accumulate(gaps.begin(), gaps.end(), std::numeric_limits<double>::infinity(),
                      [](double a, double b) { return std::min(a, b); });
  return dealii::Utilities::MPI::min(least, space.communicator);
}

Overlap GapSurvey::overlap() const {
  return item_of_least(space.communicator, -deepest.depth, deepest);
}

} // namespace tertium
