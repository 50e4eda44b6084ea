#pragma once

#include <cmath>
#include <string>

namespace tertium {

/// A reported state, as CalculiX would count it.
struct Increment {
  unsigned int step = 0;    ///< From 0.
  unsigned int in_step = 0; ///< From 1, like the next.
  unsigned int in_all = 0;
  double time = 0, length = 0;
  unsigned int iterations = 0;
};

/// As Fortran's Ew.d writes it, with a 0 before the point.
std::string fortran_text(double value, int width, int digits);

/// Its exponent has two digits.
inline double printable(double value) {
  return std::abs(value) < 1e-99 ? 0 : value;
}

} // namespace tertium
