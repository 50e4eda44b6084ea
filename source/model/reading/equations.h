#pragma once

#include "model/model.h"

namespace tertium {

/// Decides which equations the model has: the mechanical one, and which one for the heat.
struct EquationKeys : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// Call it once all else in @p model is read. Throws InputError if a material lacks what those
  /// equations need.
  void apply_to(const Section &root, Model &model) const;

  std::string conduction = "automatic";
  bool is_small_strain = false;
};

} // namespace tertium
