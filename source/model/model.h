#pragma once

#include "base/no_index.h"
#include "mesh/own_triangulation.h"
#include "model/boundary.h"
#include "model/domain.h"
#include "model/extension_entry.h"
#include "model/periodicity.h"

namespace tertium {

/// The lowest and the highest corner.
std::pair<Point3, Point3> bounding_box(const Mesh &mesh);

/// A complete problem, ready to be discretized. It is the same on every rank.
struct Model {
  Mesh mesh;
  OwnTriangulation triangulation; ///< If the user gave one, #mesh holds its active cells.
  unsigned int refinements = 0;
  unsigned int degree = 1;
  bool serendipity = false;

  std::vector<Domain> domains;
  std::vector<unsigned int> cell_domains; ///< For each cell of the mesh.
  std::vector<int> cell_regions;          ///< The number of the region that put it there.
  std::vector<Boundary> boundaries;
  Periodicity periodicity;
  std::vector<ExtensionEntry> extensions;

  double end_time = 1;
  bool thermal = false;
  bool transient = false;
  double stefan_boltzmann = 0;
  double absolute_zero = 0;

  double contact_tolerance = 1e-3;

  double extent = 0;          ///< The longest edge of the bounding box.
  double softest_modulus = 0; ///< The least Young's modulus among the solids.
  double resting_gap = 0;     ///< Parts that start no further apart rest on each other.

  std::vector<std::string> notices; ///< What the user should know about the case as it was read.

  unsigned int dimension() const { return mesh.dimension; }

  bool meshes_media() const {
    return std::any_of(domains.begin(), domains.end(),
                       [](const Domain &domain) { return domain.is_meshed; });
  }

  unsigned int auxiliary_fields(const Domain &domain) const {
    return domain.is_medium() ? domain.material.regularization->auxiliary_fields(dimension()) : 0;
  }
};

/// The keys of the `Mesh` section that do not belong to its source.
struct MeshKeys : Plugin {
  explicit MeshKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Model &model;
};

/// The constants of radiation.
struct RadiationKeys : Plugin {
  explicit RadiationKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Model &model;
};

/// Decides which heat equation the model has, if any.
struct ConductionKeys : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// Call it once all else in @p model is read.
  void apply_to(Model &model) const;

  std::string conduction = "automatic";
};

} // namespace tertium
