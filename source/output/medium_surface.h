#pragma once

#include "discretization/contact_system.h"
#include "discretization/periodic_images.h"
#include "output/overlap.h"

namespace tertium {

/// The shape of the surfaces around a medium in one state, gathered on rank 0. Quadratic nodes are
/// lumped to the vertices, because their own areas can be zero or negative. The constructor and
/// the functions that take a Vector are collective.
class MediumSurface {
public:
  /// A vertex on a solid.
  struct Vertex {
    Point3 position, deformed;
    Vector3 initial_area, area; ///< Pointing out of the medium.
    double scalar_area = 0;
    double cavity_pressure = 0;
    bool is_supported = false; ///< In some direction.

    double gap = NAN; ///< NaN where nothing lies opposite.
    double clearance = std::numeric_limits<double>::infinity(); ///< The least gap within one cell.

    /// Its share in the force across the medium, which shows on both sides between two solids.
    double share = 0.5;

    Vector3 opposite_normal; ///< Into the medium; zero where nothing lies opposite.

    /// Out of the medium, of length 1. At a corner it is that of the face opposite.
    Vector3 contact_normal() const;

    /// The angle by which @p force leans further than smooth contact of these faces allows.
    double slant_of(const Vector3 &force) const;
  };

  /// A force and a heat flow, or a displacement and a temperature.
  struct Values {
    Vector3 vector;
    double scalar = 0;
  };

  /// @p state holds owned and ghost values.
  MediumSurface(const ContactSystem &system, const double *state, unsigned int medium);

  /// The gap at each vertex in the undeformed mesh; NaN where nothing lies opposite.
  std::vector<double> initial_gaps() const;

  /// The sums of nodal @p forces and heat flows at the vertices.
  std::vector<Values> lump(Vector forces) const;

  /// The entries of @p field at the vertices.
  std::vector<Values> sample(const Vector &field) const;

  /// Nodal forces alternate from node to node on an irregular mesh. Averaging them over each face,
  /// and the faces at each vertex, removes that and keeps their sum.
  std::vector<double> smoothed(const std::vector<double> &per_area) const;

  /// The smoothed pressure that lumped forces stand for, without the cavity's.
  std::vector<double> pressures(const std::vector<Values> &forces) const;

  const bool is_meshed; ///< The medium is then tied to the faces, and does not share them.
  std::vector<Vertex> vertices;
  std::vector<std::vector<unsigned int>> faces; ///< The solids', with vertices in deal.II's order.
  double min_gap = std::numeric_limits<double>::infinity();
  Overlap overlap; ///< On all ranks.

private:
  struct GatheredFace;
  GatheredFace describe(const Face &face, const double *state) const;
  void join(const std::vector<GatheredFace> &gathered);
  void survey_gaps(const std::vector<GatheredFace> &gathered,
                   const std::vector<std::vector<std::size_t>> &vertex_faces);
  void take_gaps_of_cells(const Positions &positions);
  bool is_on_solid(const Face &face) const {
    return is_meshed || face.neighbour_domain != no_index;
  }

  template <typename Weight>
  std::vector<Values> gather_corners(const Vector &nodal, const Weight &weight) const;

  const ContactSystem &system;
  const Space &space;
  const unsigned int medium;
  std::vector<unsigned int> skin_nodes; // by vertex, under a meshed medium
  std::vector<Patch> undeformed;        // with the periodic images
  std::vector<unsigned int> own_faces;  // into Space::faces; walls too
  Vector valences;                      // how many of the solids' faces share each node
};

} // namespace tertium
