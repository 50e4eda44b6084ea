#pragma once

#include "contact/mortar/gap_cell.h"
#include "solver/linear/couplings.h"

namespace tertium {

/// A GapCell as a finite element with one quadrature point. In the place of nodes it has the vector
/// across it, the axes of its base, and the centre of that. Its variables are how far the first
/// ones differ from the stress-free shape, and then the same sums of the temperature.
class GapPoint {
public:
  using Values = Couplings::Values;
  static constexpr unsigned int across = 0; ///< The axes follow, and the centre comes last.

  explicit GapPoint(const GapCell &cell);

  unsigned int centre() const { return dimension; }
  unsigned int n_displacements() const { return dimension * dimension; }
  unsigned int displacement(unsigned int part, unsigned int i) const {
    return part * dimension + i;
  }
  unsigned int temperature(unsigned int part) const { return n_displacements() + part; }

  /// The mortar weights of a node in each part.
  std::array<double, 4> weights_of(const GapCell::Link &link) const;

  /// The variables for these @p positions of the skin, with no temperature.
  Values shape_in(const Positions &positions) const;

  /// The entries of @p values that belong to a part's displacement.
  Vector3 vector_of(const Values &values, unsigned int part) const;

  Matrix3 displacement_gradient(const Values &variables) const;

  /// The forces of a first Piola-Kirchhoff @p stress on the variables.
  Values forces_of(const Matrix3 &stress) const;

  /// Adds the derivative of those, for a @p tangent of that stress.
  void add_stiffness(const dealii::Tensor<4, 3> &tangent, Couplings::Stiffness &stiffness) const;

  /// In the middle of the gap.
  double mean_temperature(const Values &variables) const {
    return variables[temperature(centre())] + variables[temperature(across)] / 2;
  }

  const GapCell &cell;
  const unsigned int dimension;
  const double volume;
  Matrix3 gradients; ///< Of the shape function of each part; the centre's vanishes.
};

} // namespace tertium
