#pragma once

#include "model/during.h"

namespace tertium {

struct Model;

/// A `Bond` section: parts that are glued where they touch.
struct Bond {
  /// Whether it glues faces of these two pieces of the mesh, as far as their regions tell.
  bool may_join(unsigned int piece, unsigned int other) const;

  std::string name, title;
  SourceLocation where;
  During during;
  bool is_active = true; ///< In the present load step.
  bool is_late = false;  ///< It has not been there since the first one.

  /// By piece of the mesh: which of its regions that is in, or no_index. Empty if it names faces.
  std::vector<unsigned int> parts;
  bool joins_part_to_itself = false;
  bool takes_all = false;                         ///< That is, all that the other bonds leave.
  std::array<std::vector<unsigned int>, 2> sides; ///< The face groups that it names, if any.

  std::optional<double> distance, conductance;
  bool must_be_whole = true, moves_first_side = false;
};

struct BondKeys : Plugin {
  explicit BondKeys(Bond &bond) : bond(bond) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Bond &bond;
  std::string between, faces;
};

void read_bonds(const Section &root, Model &model);

/// Where the parts of a @p bond share nodes, each gets nodes of its own in the model's whole mesh.
void part_shared_nodes(const Bond &bond, Model &model);

} // namespace tertium
