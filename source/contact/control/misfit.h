#pragma once

#include "contact/mortar/gap_mesh.h"

namespace tertium {

/// How far the cells of a solution are from those of a new meshing.
struct Misfit {
  /// The relative error that this causes, by medium. Those with none may be left out.
  std::map<unsigned int, double> errors;
  double error = 0;       ///< The largest.
  Vector3 place;          ///< Where the most of it comes from, in the undeformed skin.
  double compression = 0; ///< Of the solids, which the changes of the gaps are held against.
};

/// What a Misfit is measured against.
struct MisfitScales {
  double elastic_work = 0;
  double motion = 0;
  double least_force = 0; ///< A smaller one hardly matters.
  bool is_thermal = false;
};

/// @p fresh was meshed for the state @p x. Collective.
Misfit measure_misfit(const SolvedGaps &solved, const GapMesh &fresh, const Vector &x,
                      const MisfitScales &scales);

} // namespace tertium
