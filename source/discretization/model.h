#pragma once

#include <tertium/mesh/mesh.h>

#include "material/material.h"

#include <deal.II/base/point.h>

#include <optional>

namespace tertium {

using Point3 = dealii::Point<3>;

/// "(1, 0.25)", for messages.
std::string point_text(const Point3 &point, unsigned int dimension);

/// The lowest and the highest corner.
std::pair<Point3, Point3> bounding_box(const Mesh &mesh);

/// An expression in x, y, z and t that knows where it was written.
struct Load {
  Expression expression;
  std::string key;
  SourceLocation where;

  explicit operator bool() const { return static_cast<bool>(expression); }

  /// Throws InputError if the value is not finite.
  double at(const Point3 &point, double time) const;

  /// The value with @p shortfall of its initial jump from @p unloaded held back.
  double ramped(const Point3 &point, double time, double shortfall, double unloaded = 0) const;
};

/// How the solver has changed a medium.
struct MediumTuning {
  double stiffness_drop = 0;      ///< The decades by which a chosen γ lies below its first value.
  double regularization_drop = 0; ///< The same for the chosen ones of β₁ and β₂.
  unsigned int subdivisions = 0;  ///< How often its Lobatto rule is halved.

  bool operator==(const MediumTuning &other) const {
    return stiffness_drop == other.stiffness_drop &&
           regularization_drop == other.regularization_drop && subdivisions == other.subdivisions;
  }
  bool operator!=(const MediumTuning &other) const { return !(*this == other); }
};

/// One entry for each domain.
using Tuning = std::vector<MediumTuning>;

struct MediumModuli {
  double stiffness = 0; ///< γ.
  RegularizationModuli regularization;
};

/// A solid or a third medium.
struct Domain {
  std::string name;
  SourceLocation where;
  Material material;

  std::array<Load, 3> body_force;
  Load heat_source;
  Load initial_temperature;

  MediumModuli moduli; ///< The user's, or the first choice. This and the rest are for a medium.
  bool chose_stiffness = false; ///< The program did, and so may change it.
  bool chose_coupling = false;
  bool chose_gradient = false;
  bool lobatto = false;
  Load cavity_pressure;

  bool is_medium() const { return material.is_medium(); }

  bool chose_regularization() const { return chose_coupling || chose_gradient; }

  MediumModuli tuned_moduli(const MediumTuning &tuning) const;
};

struct Boundary {
  std::string name;
  SourceLocation where;

  std::vector<unsigned int> face_groups; ///< Empty for the whole outer surface.
  Load filter;
  std::optional<Point3> point;

  /// Displacements, and the temperature after them at index `dimension`.
  std::array<Load, 4> prescribed;

  /// Tractions, and the heat flux after them. At a point they are a force and a heat flow.
  std::array<Load, 4> flux;

  Load pressure;
  Load convection;
  Load ambient_temperature;
  double emissivity = 0;
};

/// A complete problem, ready to be discretized. It is the same on every rank.
struct Model {
  Mesh mesh;
  unsigned int refinements = 0;
  unsigned int degree = 1;
  bool serendipity = false;

  std::vector<Domain> domains;
  std::vector<unsigned int> cell_domains; ///< For each cell of the mesh.
  std::vector<int> cell_regions;          ///< The number of the region that put it there.
  std::vector<Boundary> boundaries;

  double end_time = 1;
  bool thermal = false;
  bool transient = false;
  double stefan_boltzmann = 0;
  double absolute_zero = 0;

  double contact_tolerance = 1e-3;

  double extent = 0;          ///< The longest edge of the bounding box.
  double softest_modulus = 0; ///< The least Young's modulus among the solids.

  unsigned int dimension() const { return mesh.dimension; }

  unsigned int auxiliary_fields(const Domain &domain) const {
    return domain.is_medium() ? domain.material.regularization->auxiliary_fields(dimension()) : 0;
  }
};

} // namespace tertium
