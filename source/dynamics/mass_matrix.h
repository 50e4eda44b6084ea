#pragma once

#include "discretization/assembly/tangent_matrix.h"

namespace tertium {

/// The consistent mass matrix of the solids, which is the same for each direction. The media have
/// no mass.
class MassMatrix {
public:
  /// Each solid's density is multiplied by its @p factor, if that is given. It does not
  /// communicate.
  explicit MassMatrix(const Space &space, double Domain::*factor = nullptr);

  /// It times the displacements in @p values. Collective.
  Vector operator*(const Vector &values) const;

  void add_to(TangentMatrix &tangent, double factor) const;

  /// The sum of the row of one of Space::nodes. It is 0 unless that is owned.
  double mass_at(unsigned int node) const;

private:
  const Space &space;
  std::vector<std::vector<std::pair<unsigned int, double>>>
      rows; // by node: first unknown and entry
};

/// The sum over the displacements of two vectors' products. Collective.
double dot_of_displacements(const Space &space, const Vector &first, const Vector &second);

} // namespace tertium
