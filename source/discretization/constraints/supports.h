#pragma once

#include "discretization/constraints/bodies.h"

namespace tertium {

/// How firmly prescribed values, relations and springs hold the rigid modes of bodies.
class Supports {
public:
  /// Collective.
  Supports(const Space &space, const Conditions &conditions, const std::vector<Spring> &springs,
           const Bodies &bodies);

  // By body.
  std::vector<dealii::FullMatrix<double>> grams;
  std::vector<std::vector<bool>> is_free; ///< Given that the modes before it are held.

private:
  /// What each mode of some bodies does to one relation.
  using Row = std::map<unsigned int, std::array<double, 7>>;

  void add_springs(const std::vector<Spring> &springs);
  std::vector<Row> relation_rows(const std::vector<Relation> &relations);

  /// For bodies that @p rows tie to each other.
  void find_free_modes(const std::vector<unsigned int> &group, const std::vector<Row> &rows);

  const Space &space;
  const Bodies &bodies;
  const unsigned int n_modes;
  std::vector<double> doubts; // by body and mode: a pivot that uncertain normals can account for
};

} // namespace tertium
