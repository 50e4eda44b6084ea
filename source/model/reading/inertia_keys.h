#pragma once

#include "model/model.h"

namespace tertium {

/// What only a solid with inertia needs.
struct InertiaKeys : KeysWithLoads, Yielding {
  InertiaKeys(Domain &solid, unsigned int dimension) : solid(solid), dimension(dimension) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Domain &solid;
  unsigned int dimension;
  std::string velocity;
};

/// Throws InputError if a solid that inertia may move has no mass.
void check_densities(const Model &model);

} // namespace tertium
