#pragma once

#include "model/model.h"

namespace tertium {

/// The moduli that a medium starts with, over the softest solid's Young's modulus.
constexpr double default_stiffness = 3e-6;
constexpr double default_coupling = 2e-3;
constexpr double default_gradient = 2e-5;

/// Fills in the moduli that the user left out, which are NaN so far.
void choose_default_moduli(Model &model);

} // namespace tertium
