#pragma once

#include <tertium/discretization/signals.h>

#include "terms/discrete_system.h"

namespace tertium {

/// The points that deal.II expects in a patch: a grid on boxes, the nodes on simplices.
ShapeTable patch_points(const ReferenceElement &element);

/// An array of the field files that a plugin brings.
struct ExtraField {
  std::string name;
  unsigned int size = 1; ///< 1, 3 or 9.

  /// For each cell of the space: by patch point and entry. Empty means zero.
  std::vector<std::vector<float>> values;
};

/// The committed history of all laws and terms. Variables with one name share an array.
std::vector<ExtraField> history_fields(const DiscreteSystem &system);

/// What the slots of Signals::add_fields add. Collective.
template <int dim>
std::vector<ExtraField> plugin_fields(const Space &space, const Signals<dim> &signals,
                                      const Solution &solution);

} // namespace tertium
