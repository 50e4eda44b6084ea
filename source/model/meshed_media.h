#pragma once

#include "model/model.h"

namespace tertium {

/// The regularization of a medium that the program meshes. Each of its cells has one F, and none
/// has a neighbour, so there is nothing to keep in shape.
std::unique_ptr<Regularization> no_regularization();

/// Reads the @p list of `Between`, and sees to the keys that only a drawn medium uses.
void read_between(const Section &section, const std::string &list, Model &model, Domain &medium);

/// Throws InputError if the rest of the model does not go with `Between`.
void check_meshed_media(const Model &model);

/// A sentence for each pair of bodies that touch or overlap with no medium between them.
std::vector<std::string> describe_unjoined_bodies(const Model &model);

/// Which medium the program meshes between the faces of two cells.
struct MediumPairing {
  explicit MediumPairing(const Model &model);

  /// The kind of a face that takes no medium, as where one is drawn.
  static constexpr unsigned int closed_kind = 0;

  std::vector<unsigned int> kinds;                ///< By cell of the model's mesh.
  std::vector<std::vector<unsigned int>> domains; ///< By two kinds; no_index for none.
};

} // namespace tertium
