#pragma once

#include "base/no_index.h"
#include "mesh/own_triangulation.h"
#include "mesh/plane_geometry.h"
#include "model/boundary.h"
#include "model/connections/bolt.h"
#include "model/connections/bond.h"
#include "model/domain.h"
#include "model/extension_entry.h"
#include "model/periodicity.h"

namespace tertium {

inline Point3 point_at(const Coordinates &coordinates) {
  return {coordinates[0], coordinates[1], coordinates[2]};
}

/// The lowest and the highest corner.
inline std::pair<Point3, Point3> bounding_box(const MeshOutline &mesh) {
  return {point_at(mesh.extent.low), point_at(mesh.extent.high)};
}

/// A complete problem as it stands in one load step, ready to be discretized. It is the same on
/// every rank.
struct Model {
  MeshOutline outline;
  std::optional<WholeMesh> whole_mesh; ///< On rank 0 alone, until the case is set up.
  FileNumbering numbering;             ///< Likewise.
  OwnTriangulation triangulation;      ///< If the user gave one, the mesh is its active cells.

  /// Of the mesh and where its media are: with all nodes, and with the vertices alone.
  std::array<std::uint32_t, 2> checksums{};

  unsigned int refinements = 0;
  unsigned int degree = 1;
  bool chose_quadratic = false; ///< The program did, for a file of such cells.
  bool serendipity = false;
  bool keeps_vertex_order = false; ///< As in DistributedMesh.
  PlaneGeometry geometry = PlaneGeometry::plane_strain;

  std::vector<Domain> domains;
  std::vector<unsigned int> piece_domains; ///< For each piece of the mesh.
  std::vector<int> piece_regions;          ///< The number of the region that put it there.
  std::vector<unsigned int> piece_parts;   ///< The region by which its part goes.
  std::vector<Boundary> boundaries;
  std::vector<Bond> bonds;
  std::vector<Bolt> bolts;
  Periodicity periodicity;
  std::vector<ExtensionEntry> extensions;

  double start_time = 0, end_time = 1; ///< Of the load step.
  bool mechanical = true;              ///< False for heat conduction alone.
  bool thermal = false;
  bool transient = false;
  bool is_dynamic = false;    ///< Some load step has inertia.
  bool has_inertia = false;   ///< This one has.
  bool starts_motion = false; ///< It is the first load step with that.
  bool radiates = false;      ///< Across its media.
  double stefan_boltzmann = 0;
  double absolute_zero = 0;

  double contact_tolerance = 1e-3;
  bool allows_overlap = false; ///< Of solids that no medium joins.

  double extent = 0;          ///< The longest edge of the bounding box.
  double softest_modulus = 0; ///< The least Young's modulus among the solids.
  double resting_gap = 0;     ///< Parts that start no further apart rest on each other.

  std::vector<std::string> notices; ///< What the user should know about the case as it was read.

  unsigned int dimension() const { return outline.dimension; }

  /// For a @p piece of the mesh.
  bool is_solid(unsigned int piece) const { return !domains[piece_domains[piece]].is_medium(); }
  std::string part_name(unsigned int piece) const;

  /// The number of the body of solids that each piece is in; no_index for a medium.
  std::vector<unsigned int> solid_bodies() const;

  bool has_solid_in(unsigned int region) const;

  /// The greatest Young's modulus among the solids.
  double stiffest_modulus() const;

  /// What moves or loads the pivots and the bolts. None of it varies in space.
  struct Drives {
    std::vector<const Load *> motions, forces, moments;
  };
  Drives drives() const;

  /// The sources of outer forces and heat: the boundaries, and then the extensions.
  unsigned int n_sources() const { return boundaries.size() + extensions.size(); }

  /// Parts that touch or overlap count as this far apart.
  double touching_gap() const {
    constexpr double touching_share = 0.02;
    return touching_share * resting_gap;
  }

  bool is_axisymmetric() const { return geometry == PlaneGeometry::axisymmetric; }

  /// Nodes that are no further from the axis lie on it.
  double axis_tolerance() const { return 1e-9 * extent; }

  /// The extent of the body out of the plane, at the coordinate @p x.
  double depth_at(double x, unsigned int domain = 0) const {
    return is_axisymmetric() ? 2 * M_PI * x : domains[domain].thickness;
  }

  /// Whether all solids are at small strain, so that rotations count as small too.
  bool is_small_strain() const {
    return std::all_of(domains.begin(), domains.end(), [](const Domain &domain) {
      return domain.is_medium() || domain.material.is_small_strain();
    });
  }

  /// The order of size of a section through the model.
  double typical_area() const {
    return std::pow(extent, dimension() - 1) * depth_at(std::max(extent, outline.origin[0]));
  }

  /// Whether any law or term keeps history.
  bool keeps_variables() const;

  bool has_friction() const {
    return std::any_of(domains.begin(), domains.end(),
                       [](const Domain &domain) { return domain.friction.law != nullptr; });
  }

  /// Whether the mechanics depends on the path of the loads.
  bool has_history() const { return keeps_variables() || has_friction(); }

  /// Whether a state depends on the substeps before it.
  bool has_memory() const { return transient || has_inertia || has_history(); }

  bool meshes_media() const {
    return std::any_of(domains.begin(), domains.end(),
                       [](const Domain &domain) { return domain.is_meshed; });
  }

  /// Whether a medium is not active, and no active one lies between all of its regions.
  bool is_suspended(const Domain &medium) const;

  unsigned int auxiliary_fields(const Domain &domain) const {
    return domain.is_medium() ? domain.material.regularization->auxiliary_fields(dimension()) : 0;
  }
};

/// The keys of the `Mesh` section that do not belong to its source.
struct MeshKeys : Plugin {
  explicit MeshKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// Once the model has its mesh. Throws ParameterError.
  void choose_degree(bool is_from_file) const;

  Model &model;
  std::optional<double> degree;
};

/// The constants of radiation.
struct RadiationKeys : Plugin {
  explicit RadiationKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Model &model;
};

} // namespace tertium
