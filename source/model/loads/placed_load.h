#pragma once

#include "base/formulas/formula_bounds.h"
#include "model/model.h"

namespace tertium {

/// A load, with what the search for its features in time needs to know of where it acts.
struct PlacedLoad {
  const Load *load = nullptr;
  FormulaBounds::Box box;     ///< Round its nodes, and over the whole time.
  double cell_size = 0;       ///< That of a typical cell or face there.
  std::vector<Point3> points; ///< A few of its nodes.

  /// The bounds over that box at one time.
  FormulaBounds::Enclosure at(double time) const;
};

/// For a load that acts on a place, or in the cells of a domain.
PlacedLoad place_load(const Model &model, const Load &load, const Place &place);
PlacedLoad place_load(const Model &model, const Load &load, const Domain &domain);

/// All that the model has.
std::vector<PlacedLoad> place_loads(const Model &model);

} // namespace tertium
