#pragma once

#include "base/sharing.h"
#include "discretization/contact_system.h"
#include "output/gap_survey.h"

namespace tertium {

/// The shape of the surfaces around a medium in one state. Quadratic nodes are lumped to the
/// vertices, because their own areas can be zero or negative. Lists by vertex hold those that this
/// rank owns, and all functions are collective.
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

    void add(double factor, const Space &space, const Node &node, const double *nodal);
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

  /// The items of a list by vertex at the corners of this rank's faces on solids, face by face.
  template <typename Item>
  std::vector<Item> at_corners(const std::vector<Item> &items) const {
    const std::vector<Item> all = sharing.with_copies(items);
    std::vector<Item> corners;
    for (const std::vector<unsigned int> &face : on_solids.faces)
      for (const unsigned int vertex : face)
        corners.push_back(all[vertex]);
    return corners;
  }

  /// The number of corners of each such face.
  std::vector<unsigned int> face_sizes() const;

  const MPI_Comm communicator;
  const bool is_meshed; ///< The medium is then tied to the faces, and does not share them.
  std::vector<Vertex> vertices;

  // Over all ranks.
  double min_gap = std::numeric_limits<double>::infinity();
  Overlap overlap;

private:
  /// This rank's faces on solids or on walls, with all their vertices.
  struct Side {
    std::vector<unsigned int> patches;            ///< By face, into own_faces.
    std::vector<std::vector<unsigned int>> faces; ///< Vertices in deal.II's order.
    std::vector<Vertex> vertices;
    std::vector<unsigned int> nodes; ///< By vertex, into Space::nodes.
  };

  Side collect(const double *state, bool on_solid) const;
  Vertex make_vertex(const Cell &cell, unsigned int vertex, const CellPositions &deformed) const;
  Sharing join(Side &side) const;
  void survey_gaps(const double *state);
  void take_gaps_of_cells(const Positions &positions);
  bool is_on_solid(const Face &face) const {
    return is_meshed || face.neighbour_domain != no_index;
  }

  const ContactSystem &system;
  const Space &space;
  const unsigned int medium;
  std::vector<unsigned int> own_faces; // into Space::faces; walls too
  Vector valences;                     // how many of the solids' faces share each node
  Side on_solids;
  Sharing sharing; // of its vertices
};

} // namespace tertium
