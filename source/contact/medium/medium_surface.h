#pragma once

#include "base/parallel/sharing.h"
#include "contact/medium/medium.h"
#include "contact/part_contact.h"
#include "contact/search/overlap.h"
#include "terms/discrete_system.h"

namespace tertium {

/// The shape of the surfaces around a medium in one state. Quadratic nodes are lumped to the
/// vertices, because their own areas can be zero or negative. Lists by vertex hold those that this
/// rank owns, and all functions are collective.
class MediumSurface {
public:
  /// A vertex on a solid. Under a meshed medium, each smooth surface at an edge has its own.
  struct Vertex {
    std::uint64_t key = 0; ///< The same on all ranks.
    Point3 position, deformed;
    Vector3 initial_area, area; ///< Pointing out of the medium.
    double scalar_area = 0;
    double cavity_pressure = 0;
    bool is_supported = false; ///< In some direction.
    bool is_secondary = true;  ///< Its side sets how finely the contact is resolved.

    double gap = NAN; ///< NaN where nothing lies opposite. A mean, under a meshed medium.
    double clearance = std::numeric_limits<double>::infinity(); ///< The least gap within one cell.

    /// Its share in the force across the medium, which shows on both sides between two solids.
    double share = 0.5;

    Vector3 opposite_normal; ///< Into the medium; zero where nothing lies opposite.

    /// A piece of the mesh here, and one opposite or no_index.
    unsigned int solid = no_index, opposite_solid = no_index;

    /// Out of the medium, of length 1. At a corner it is that of the face opposite.
    Vector3 contact_normal() const;

    /// The angle by which @p force leans further than smooth contact of these faces allows.
    double slant_of(const Vector3 &force) const;
  };

  /// A force and a heat flow, or a displacement and a temperature.
  struct Values {
    Vector3 vector;
    double scalar = 0;
    double push = 0; ///< Of a force: its part across the gap, positive in compression.

    void add(double factor, const Space &space, const Node &node, const double *nodal);
  };

  virtual ~MediumSurface() = default;

  /// The sums of a medium's @p forces and heat flows at the vertices.
  virtual std::vector<Values> lump(const MediumForces &forces) const = 0;

  /// Adds this rank's share of what those pass from part to part.
  virtual void add_passed(const MediumForces &forces, PartContacts &contacts) const;

  /// The part of each vertex's area that has the other side close opposite.
  virtual std::vector<double> covered_areas() const;

  /// The same sums as lump() for what acts on the nodes directly.
  std::vector<Values> lump_nodal(Vector forces) const;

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

  /// Evens out what differs between the two sides of a closed gap, where that should not. @p parity
  /// is −1 for values that change their sign from side to side.
  virtual std::vector<double> mean_of_sides(const std::vector<double> &values,
                                            double /*parity*/) const {
    return values;
  }

  /// Each such corner's share of its face's deformed area.
  std::vector<double> corner_areas() const;

  /// The piece of the mesh that has each such corner's face.
  std::vector<unsigned int> corner_solids() const;

  /// The gap at each such corner, and the least anywhere, measured point by point.
  virtual std::pair<std::vector<double>, double> pointwise_gaps() const;

  /// The sum of the magnitudes of a medium's @p forces where its gap is above a @p share of the
  /// initial one.
  virtual double force_where_open(const MediumForces &forces, double share) const = 0;

  /// The number of corners of each such face.
  std::vector<unsigned int> face_sizes() const;

  const MPI_Comm communicator;
  const bool is_meshed; ///< The medium is then tied to the faces, and does not share them.
  std::vector<Vertex> vertices;

  // Over all ranks.
  double min_gap = std::numeric_limits<double>::infinity(); ///< Among the cells, if it is meshed.
  Overlap overlap;

protected:
  /// Some of this rank's faces, with all their vertices.
  struct Side {
    std::vector<unsigned int> space_faces;        ///< Indices into Space::faces.
    std::vector<std::vector<unsigned int>> faces; ///< Vertices in deal.II's order.
    std::vector<std::vector<double>> areas;       ///< The share of each in its face.
    std::vector<Vertex> vertices;
    std::vector<unsigned int> nodes; ///< By vertex, into Space::nodes.
  };

  /// Gives the Vertex::key of a face's node.
  using KeyOf = std::function<std::uint64_t(const Face &, unsigned int node)>;

  MediumSurface(const DiscreteSystem &system, const Domain &medium);

  /// Joins the vertices with those of the other ranks, which @p joined then knows.
  Side collect(std::vector<unsigned int> faces, const Vector &state, const KeyOf &key_of,
               Sharing &joined) const;

  /// Sets #on_solids. A derived class then fills in the gaps, and hands out the #vertices.
  void set_faces(std::vector<unsigned int> faces, const Vector &state, const KeyOf &key_of);

  /// Adds up the @p sums at all vertices of #on_solids over the ranks, and returns the owned ones.
  std::vector<Values> merged(std::vector<Values> sums) const;

  const DiscreteSystem &system;
  const Space &space;
  Side on_solids;
  Sharing sharing; ///< Of its vertices.

private:
  Vertex make_vertex(const Cell &cell, unsigned int vertex, const CellPositions &deformed) const;
  std::vector<double> smoothing_weights(std::size_t face) const;

  /// A drawn medium with a set stiffness has its pressure along the solid's own normal, and that
  /// does not add up to the contact force at an edge.
  const bool keeps_force;

  Vector valences; // how many of the solids' faces share each node
};

} // namespace tertium
