#pragma once

#include "contact/search/distributed_surface.h"
#include "contact/search/overlap.h"
#include "contact/search/periodic_images.h"
#include "terms/discrete_system.h"

namespace tertium {

/// Some faces as patches, followed by their periodic images.
struct PeriodicPatches {
  /// @p faces index Space::faces. Without a @p state, nothing is deformed.
  PeriodicPatches(const DiscreteSystem &system, const std::vector<unsigned int> &faces,
                  const double *state);

  std::vector<Patch> drawn, deformed;
  std::vector<PeriodicImage> images;
};

/// Looks from points of the surfaces across a drawn medium, and keeps the least gaps. Collective
/// throughout.
class GapSurvey {
public:
  /// With this rank's @p faces of the medium.
  GapSurvey(const DiscreteSystem &system, const std::vector<unsigned int> &faces,
            const double *state);

  /// A point of one of those faces.
  struct Start {
    unsigned int face;
    Point3 origin, deformed;
    Vector3 normal; ///< Into the medium, of any length.
  };
  DistributedSurface::Hits look(const std::vector<Start> &starts);

  /// Curved or twisted faces can come closest there.
  void look_between_vertices();

  /// The least that was seen from or to each face.
  std::vector<double> face_gaps() const;

  /// The faces, and then their periodic images.
  std::size_t n_patches() const { return gaps.size(); }

  double min_gap() const;
  Overlap overlap() const;

private:
  const Space &space;
  const PeriodicPatches patches;
  const unsigned int n_faces;
  const DistributedSurface surface;
  std::vector<double> gaps; // by patch
  Overlap deepest;
};

} // namespace tertium
