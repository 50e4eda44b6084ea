#pragma once

#include "base/built_in.h"
#include "material/interface/friction_point.h"
#include "model/during.h"
#include "model/footprint.h"
#include "model/loads/load.h"

namespace tertium {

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
  Footprint footprint;
  double cell_diameter = 0; ///< A typical one of a drawn medium, before any refinement.
  Material material;
  double thickness = 1; ///< In a plane model. A medium has that of the thinnest solid.

  std::array<Load, 3> body_force;
  Load heat_source;
  Load initial_temperature;

  std::array<Load, 3> initial_velocity;
  double mass_damping = 0, stiffness_damping = 0; ///< Rayleigh's α and β.

  double emissivity = 0;  ///< Of a solid's faces towards a medium.
  double heat_weight = 1; ///< Their claim on frictional heat.

  MediumModuli moduli; ///< The user's, or the first choice. This and the rest are for a medium.
  bool chose_stiffness = false; ///< The program did, and so may change it.
  bool chose_coupling = false;
  bool chose_gradient = false;
  bool lobatto = false;
  Load cavity_pressure;
  FrictionModel friction;

  bool is_meshed = false;            ///< By the program, and not drawn.
  std::vector<unsigned int> between; ///< The regions that it then joins; none for all.
  std::set<std::pair<unsigned int, unsigned int>> face_pairs; ///< Or these groups, the lower first.
  std::optional<double> adjust, clearance;
  bool adjusts_all_overlaps = false;
  During during;
  bool is_active = true; ///< In the present load step. Only a meshed medium may not be.

  bool is_medium() const { return material.is_medium(); }

  bool takes_all() const { return is_meshed && between.empty() && face_pairs.empty(); }

  /// "Solid 'steel'", for messages.
  std::string title() const;

  bool chose_regularization() const { return chose_coupling || chose_gradient; }

  MediumModuli tuned_moduli(const MediumTuning &tuning) const;
};

/// The keys that solids and media share.
struct DomainKeys : KeysWithLoads {
  DomainKeys(Domain &domain, unsigned int dimension) : domain(domain), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Domain &domain;
  unsigned int dimension;
  std::string regions, body_force;
  Expression conductivity;
  std::optional<double> reference_temperature, density;
};

struct StressFreeKeys : YieldingKeys {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// Call it once the `Reference temperature` is read.
  void apply_to(Material &material) const;

  std::optional<double> temperature;
};

struct MediumKeys : KeysWithLoads {
  explicit MediumKeys(Domain &domain) : domain(domain) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Domain &domain;
  std::optional<double> stiffness, coupling, gradient, length;
  std::string quadrature = "lobatto";
};

struct BetweenKeys : YieldingKeys {
  explicit BetweenKeys(Domain &domain) : domain(domain) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Domain &domain;
  std::string list, faces;
};

} // namespace tertium
