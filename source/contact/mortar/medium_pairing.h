#pragma once

#include "model/model.h"

namespace tertium {

/// A sentence for each pair of the @p bodies, which are given by cell, that touch or overlap with
/// no medium between them.
std::vector<std::string> describe_unjoined_bodies(const Model &model,
                                                  const std::vector<unsigned int> &bodies);

/// Which medium the program meshes between the faces of two cells.
struct MediumPairing {
  enum Media { active, of_any_load_step };

  explicit MediumPairing(const Model &model, Media media = active);

  /// For two cells of the model's mesh; no_index for none.
  unsigned int between(unsigned int cell, unsigned int other) const {
    return domains[kinds[cell]][kinds[other]];
  }

  /// The kind of a face that takes no medium, as where one is drawn.
  static constexpr unsigned int closed_kind = 0;

  std::vector<unsigned int> kinds;                ///< By cell of the model's mesh.
  std::vector<std::vector<unsigned int>> domains; ///< By two kinds; no_index for none.
};

} // namespace tertium
