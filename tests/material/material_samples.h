#pragma once

#include "base/parameters/parameter_file.h"
#include "material/material.h"

#include <random>

namespace tertium::material_tests {

/// The plugin that the `set` lines of @p text select and configure.
template <typename Interface>
std::unique_ptr<Interface> plugin_from(const std::string &name, const std::string &text = "") {
  const Section section = ParameterFile("set Model = " + name + '\n' + text, "test.prm").root();
  auto plugin = section.select<Interface>("Model", "");
  section.read({plugin.get()});
  return plugin;
}

inline Matrix3 random_matrix(std::mt19937 &random, double size, unsigned int dimension = 3) {
  std::uniform_real_distribution<double> entry(-size, size);
  Matrix3 matrix;
  for (unsigned int i = 0; i < dimension; ++i)
    for (unsigned int j = 0; j < dimension; ++j)
      matrix[i][j] = entry(random);
  return matrix;
}

/// The Cayley transform of a random skew matrix.
inline Matrix3 random_rotation(std::mt19937 &random) {
  const Matrix3 matrix = random_matrix(random, 2);
  const Matrix3 skew = matrix - transpose(matrix);
  return (identity_matrix() + skew) * invert(identity_matrix() - skew);
}

} // namespace tertium::material_tests
