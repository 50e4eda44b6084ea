#pragma once

#include "model/model.h"

namespace tertium {

/// A sentence for each pair of the @p bodies, which are given by piece, that touch or overlap with
/// no medium between them. It needs the whole mesh.
std::vector<std::string> describe_unjoined_bodies(const Model &model,
                                                  const std::vector<unsigned int> &bodies);

/// The first active medium with `Faces` that joins two faces in these groups; no_index for none. It
/// comes before those of a MediumPairing.
unsigned int medium_between_groups(const Model &model, const std::vector<unsigned int> &these,
                                   const std::vector<unsigned int> &those);

/// Which medium the program meshes between the faces of two pieces of the mesh.
struct MediumPairing {
  enum Media { active, of_any_load_step };

  explicit MediumPairing(const Model &model, Media media = active);

  /// no_index for none.
  unsigned int between(unsigned int piece, unsigned int other) const {
    return domains[kinds[piece]][kinds[other]];
  }

  /// The kind of a face that takes no medium, as where one is drawn.
  static constexpr unsigned int closed_kind = 0;

  std::vector<unsigned int> kinds;                ///< By piece.
  std::vector<std::vector<unsigned int>> domains; ///< By two kinds; no_index for none.
};

} // namespace tertium
