#pragma once

#include "discretization/model.h"

namespace tertium {

/// The medium's default moduli under a heavy load, over the softest solid's Young's modulus.
constexpr double default_stiffness = 3e-6;
constexpr double default_coupling = 2e-3;
constexpr double default_gradient = 2e-5;

/// Below this strain a load counts as light, and the defaults shrink in proportion.
constexpr double heavy_strain = 5e-3;

/// Fills in the moduli that the user left out, which are NaN so far.
void choose_default_moduli(Model &model);

} // namespace tertium
