#pragma once

#include "model/model.h"

namespace tertium {

/// Decides what a 2D mesh stands for.
struct GeometryKeys : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// Call it once the mesh is read. Throws InputError.
  void apply_to(const Section &root, const StatedGeometries &stated, Model &model) const;

  std::string name = "automatic";
};

/// Throws InputError for what an axisymmetric model cannot have.
void check_depths(const Model &model);

} // namespace tertium
