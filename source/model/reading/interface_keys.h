#pragma once

#include "model/model.h"

namespace tertium {

/// What a solid's faces do towards a medium.
struct FaceKeys : YieldingKeys {
  explicit FaceKeys(Domain &solid) : solid(solid) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Domain &solid;
};

struct FrictionKeys : YieldingKeys {
  explicit FrictionKeys(FrictionModel &friction) : friction(friction) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  FrictionModel &friction;
};

/// Drops the friction and the emissivities that have no effect, and says so.
void settle_interfaces(Model &model);

} // namespace tertium
