#pragma once

#include "material/material.h"

namespace tertium {

/// The gap's width and the pressure across it, with their derivatives.
struct GapState {
  GapState(const Deformation &deformation, const SolidResponse &response,
           const PointConditions &conditions);

  double width, pressure, pressure_by_temperature;
  Matrix3 width_by_F, pressure_by_F;
};

} // namespace tertium
