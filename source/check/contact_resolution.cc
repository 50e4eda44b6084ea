#include "check/contact_resolution.h"

#include "base/parallel/collective.h"

#include <deal.II/base/mpi.h>

#include <map>
#include <set>

namespace tertium {
namespace {

/// A contact reaches as far as the pressure stays above this share of its peak.
constexpr double rim_share = 0.1;

/// The cells show a contact if, around some vertex of it, no pressure is below this share of the
/// highest. That takes about two cells across.
constexpr double plateau_share = 0.3;

/// A contact with less than this share of the force only counts if it has the highest peak.
constexpr double minor_contact = 0.05;

struct FaceCorner {
  std::uint64_t key;
  Point3 position;
  double pressure, area;
  unsigned int face_size;
};

struct PressedVertex {
  Point3 position;
  double pressure = 0, force = 0;
  std::set<std::uint64_t> ring; // the vertices of its faces, itself included
  bool is_taken = false;
};

using PressedVertices = std::map<std::uint64_t, PressedVertex>;

/// Those of the faces that bear load, on the side that sets how finely a contact is resolved.
std::vector<FaceCorner> loaded_corners(const ContactSurface &surface) {
  using Vertex = ContactSurface::Vertex;
  std::vector<FaceCorner> corners;
  auto last = surface.corners.begin();
  for (const unsigned int size : surface.face_sizes) {
    const auto first = std::exchange(last, last + size);
    if (std::any_of(first, last, [](const Vertex &vertex) {
          return vertex.is_secondary && vertex.status != Vertex::open;
        }))
      std::transform(first, last, std::back_inserter(corners), [&](const Vertex &vertex) {
        return FaceCorner{vertex.key, vertex.position,
                          vertex.status == Vertex::open ? 0 : vertex.raw_pressure, vertex.area,
                          size};
      });
  }
  return corners;
}

PressedVertices join_corners(const std::vector<FaceCorner> &corners) {
  PressedVertices vertices;
  for (auto first = corners.begin(); first != corners.end(); first += first->face_size)
    for (auto corner = first; corner != first + first->face_size; ++corner) {
      PressedVertex &vertex = vertices[corner->key];
      vertex.position = corner->position;
      vertex.pressure = corner->pressure;
      vertex.force += corner->pressure * corner->area;
      for (auto other = first; other != first + first->face_size; ++other)
        vertex.ring.insert(other->key);
    }
  return vertices;
}

bool is_plateau(const PressedVertex &vertex, const PressedVertices &vertices) {
  const auto [low, high] = std::minmax_element(
      vertex.ring.begin(), vertex.ring.end(), [&](std::uint64_t a, std::uint64_t b) {
        return vertices.at(a).pressure < vertices.at(b).pressure;
      });
  return vertices.at(*low).pressure > plateau_share * vertices.at(*high).pressure;
}

/// Takes the vertices of the contact around @p peak.
std::vector<const PressedVertex *> take_contact(PressedVertex &peak, PressedVertices &vertices) {
  peak.is_taken = true;
  std::vector<const PressedVertex *> contact{&peak};
  for (std::size_t next = 0; next < contact.size(); ++next)
    for (const std::uint64_t key : contact[next]->ring)
      if (PressedVertex &other = vertices.at(key);
          !other.is_taken && other.pressure > rim_share * peak.pressure) {
        other.is_taken = true;
        contact.push_back(&other);
      }
  return contact;
}

std::optional<Point3> highest_unresolved_peak(PressedVertices vertices) {
  std::vector<PressedVertex *> peaks;
  double total = 0;
  for (auto &[key, vertex] : vertices)
    if (vertex.pressure > 0) {
      peaks.push_back(&vertex);
      total += vertex.force;
    }
  std::stable_sort(peaks.begin(), peaks.end(),
                   [](const auto *a, const auto *b) { return a->pressure > b->pressure; });
  for (PressedVertex *peak : peaks) {
    if (peak->is_taken)
      continue;
    double force = 0;
    bool is_resolved = false;
    for (const PressedVertex *vertex : take_contact(*peak, vertices)) {
      force += vertex->force;
      is_resolved = is_resolved || is_plateau(*vertex, vertices);
    }
    if (!is_resolved && (peak == peaks.front() || force > minor_contact * total))
      return peak->position;
  }
  return std::nullopt;
}

} // namespace

std::optional<Point3> find_unresolved_peak(const ContactSurface &surface, MPI_Comm communicator) {
  const std::vector<FaceCorner> corners =
      gather_items(communicator, loaded_corners(surface), false);
  return item_of_least(communicator, 0, highest_unresolved_peak(join_corners(corners)));
}

} // namespace tertium
