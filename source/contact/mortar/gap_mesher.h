#pragma once

#include "contact/mortar/gap_mesh.h"
#include "contact/search/skin_share.h"

#include <map>

namespace tertium {

/// Meshes the media between the faces of a skin, in any shape that it takes. Each rank makes the
/// cells at its share of the nodes, and they do not depend on the shares.
class GapMesher {
public:
  struct Medium {
    /// It then fills every gap between facing surfaces, and not only those that may close.
    bool conducts = false;

    double least_height = 0; ///< Of its cells' stress-free shapes. For 0, the constructor chooses.

    /// The constructor sets it to the least gap of the undeformed skin; infinite if it has none.
    double initial_gap = 0;
  };

  /// A row and a column for each SkinFace::kind, with the key of a medium or no_index.
  using MediaByKinds = std::vector<std::vector<unsigned int>>;

  /// A width for some cells. Any rank may give any.
  using Widths = std::vector<std::pair<GapCell::Key, double>>;

  /// The @p skin must outlive this. The cells among @p initial_gaps get those. For the last
  /// argument, see hold_crests(). Collective, like the next two.
  GapMesher(const DistributedSkin &skin, MediaByKinds media_by_kinds,
            std::map<unsigned int, Medium> media, const Widths &initial_gaps = {},
            bool holds_crests = true);

  /// With no @p state the skin is undeformed. Throws RunError if a face has collapsed, or if
  /// periodic parts have slid further than the copies of the skin reach.
  GapMesh mesh(const Vector *state, const SolvedGaps &before) const;

  /// For other searches on this rank's share of the skin.
  std::unique_ptr<const SharedView> view(const Vector *state) const { return share.view(state); }

  /// no_index for none.
  unsigned int medium_between(const SkinFace &face, const SkinFace &opposite) const {
    return media_by_kinds[face.kind][opposite.kind];
  }
  const Medium &medium(unsigned int key) const { return media.at(key); }

  const DistributedSkin &skin;
  const MediaByKinds media_by_kinds;
  std::shared_ptr<const GapMesh> undeformed;

private:
  void choose_heights();

  std::map<unsigned int, Medium> media;
  const bool holds_crests;
  Widths widenings;        // with which the cells have their initial gaps
  mutable SkinShare share; // It changes only who does the work.
};

} // namespace tertium
