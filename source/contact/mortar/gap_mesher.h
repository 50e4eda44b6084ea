#pragma once

#include "contact/mortar/gap_cell.h"

#include <map>

namespace tertium {

/// Meshes the media between the faces of a skin, in any shape that it takes.
class GapMesher {
public:
  struct Medium {
    /// It then fills every gap between facing surfaces, and not only those that may close.
    bool conducts = false;

    double least_height = 0; ///< Of its cells' stress-free shapes. For 0, the constructor chooses.

    /// The constructor sets it to the least gap of the undeformed skin; infinite if it has none.
    double initial_gap = 0;
  };

  /// @p media_by_kinds has a row and a column for each SkinFace::kind, with the key into @p media
  /// or no_index. The @p skin must outlive this. The cells among @p initial_gaps get those.
  GapMesher(const Skin &skin, std::vector<std::vector<unsigned int>> media_by_kinds,
            std::map<unsigned int, Medium> media,
            const std::map<GapCell::Key, double> &initial_gaps = {});

  /// Throws RunError if a face has collapsed, or if periodic parts have slid further than the
  /// copies of the skin reach.
  GapMesh mesh(const Positions &positions, const SolvedGaps &before) const;

  /// no_index for none.
  unsigned int medium_between(unsigned int face, unsigned int opposite) const {
    const SkinFace &one = skin.faces[face], &other = skin.faces[opposite];
    const bool share_seam =
        std::find_first_of(one.seams.begin(), one.seams.end(), other.seams.begin(),
                           other.seams.end()) != one.seams.end();
    return share_seam ? no_index : media_by_kinds[one.kind][other.kind];
  }

  const Medium &medium(unsigned int key) const { return media.at(key); }

  const Skin &skin;
  std::shared_ptr<const GapMesh> undeformed;

private:
  void choose_heights();

  const std::vector<std::vector<unsigned int>> media_by_kinds;
  std::map<unsigned int, Medium> media;
  std::map<GapCell::Key, double> widenings; // with which the cells have their initial gaps
};

} // namespace tertium
