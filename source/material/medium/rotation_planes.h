#pragma once

#include <array>

namespace tertium {

/// The coordinate planes of the rotation measures f₁, f₂ and f₃. 2D has the first alone.
constexpr std::array<std::array<unsigned int, 2>, 3> rotation_planes{{{0, 1}, {0, 2}, {1, 2}}};

constexpr unsigned int rotation_count(unsigned int dimension) {
  return dimension == 2 ? 1 : 3;
}

} // namespace tertium
