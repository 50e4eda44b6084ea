#pragma once

#include "base/parallel/directory.h"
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
  static constexpr unsigned int most_modes = 7;
  using Modes = std::array<double, most_modes>;

  /// What each mode of a body does to some terms of a relation.
  struct Share {
    unsigned int body;
    Modes values;
  };

  /// A part of the Gram matrix between the modes of two bodies.
  struct Link {
    unsigned int one, other;
    std::array<Modes, most_modes> products;
  };

  void add_springs(const std::vector<Spring> &springs);

  /// Adds those of the owned terms of the relation with this @p number.
  void add_shares(const Relation &relation, std::uint64_t number, Letters<Share> &shares);

  /// Adds the relations whose @p shares have all met here. Returns the links of all ranks.
  std::vector<Link> add_rows(const Letters<Share> &shares);

  /// For bodies that the @p links tie to each other.
  void find_free_modes(const std::vector<unsigned int> &group, const std::vector<Link> &links);

  const Space &space;
  const Bodies &bodies;
  const unsigned int n_modes;
  std::vector<double> doubts; // by body and mode: a pivot that uncertain normals can account for
  std::vector<unsigned int> node_at; // by owned unknown
};

} // namespace tertium
