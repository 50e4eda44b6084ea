#pragma once

#include "contact/skin/skin_part.h"

#include <memory>

namespace tertium {

/// A skin whose faces each live on one rank, their home, from where others can fetch them.
/// Collective throughout.
class DistributedSkin {
public:
  /// Of the faces around its own, each home keeps this many rings.
  static constexpr unsigned int n_rings = 4;

  /// Rank 0 gives the @p whole, which tells the homes. The others give null.
  DistributedSkin(SkinFrame frame, const Skin *whole);

  const SkinFrame &frame() const { return home->frame; }
  MPI_Comm communicator() const { return frame().communicator; }
  bool is_home_of(const SkinFace &face) const { return face.home == rank; }

  /// Each rank sends others some original @p faces of its #home, and gets a part made of all that
  /// it is sent.
  std::shared_ptr<const SkinPart> send(const Mail<unsigned int> &faces) const;

  /// A part with all faces at the nodes that have these @p ids.
  std::shared_ptr<const SkinPart> part_around(const std::vector<unsigned int> &ids) const;

  std::shared_ptr<const SkinPart> home;

private:
  const unsigned int rank;
};

} // namespace tertium
