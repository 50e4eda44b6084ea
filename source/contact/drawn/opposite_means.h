#pragma once

#include "contact/search/distributed_surface.h"

namespace tertium {

/// A drawn medium that is squeezed flat acts as a thin plate. It passes some force sideways, so the
/// pressure on one side wiggles against that on the other. Their mean is what crosses it.
class OppositeMeans {
public:
  /// A face on a solid, or none if it has no corners.
  struct Face {
    unsigned int n_corners = 0;
    std::array<unsigned int, 4> vertices{};
    std::array<Point3, 4> corners;
  };

  /// With a face for each of this rank's patches, and for each vertex its share of the surface and
  /// what lies opposite. Collective.
  OppositeMeans(MPI_Comm communicator, std::vector<Face> faces, const std::vector<double> &areas,
                const DistributedSurface::Hits &hits);

  /// Blends the @p values of the vertices with @p parity times those across a closed gap.
  /// Collective.
  std::vector<double> operator()(std::vector<double> values, double parity) const;

private:
  using CornerValues = std::array<double, 4>;

  struct Link {
    unsigned int vertex;
    double share;         // of the other side
    CornerValues weights; // of its face's corners
  };

  /// For each link.
  std::vector<double> opposite_values(const std::vector<double> &values) const;

  MPI_Comm communicator;
  std::vector<Face> faces;
  std::vector<Link> links;
  std::vector<DistributedSurface::Address> addresses; // by link
};

} // namespace tertium
