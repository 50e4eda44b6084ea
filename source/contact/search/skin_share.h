#pragma once

#include "contact/search/skin_view.h"
#include "contact/skin/distributed_skin.h"

#include <set>

namespace tertium {

/// A part of a skin in one state, in which a rank's own faces see what they would in the whole.
struct SharedView {
  SharedView(std::shared_ptr<const SkinPart> part, Range own, const Vector *state)
      : part(std::move(part)), own(own), positions(this->part->positions(state)) {}
  SharedView(const SharedView &) = delete;
  SharedView &operator=(const SharedView &) = delete;

  const std::shared_ptr<const SkinPart> part;
  const Range own; ///< The places of the rank's faces and nodes.
  const Positions positions;
  const SkinView view{*part, positions};
};

/// Shares out the search on a skin. Each rank works on the faces in one run of places, wherever
/// their homes are, and keeps those faces too that lie in their lines of sight. Collective
/// throughout.
class SkinShare {
public:
  /// The own faces see all that they should, and so do this many rings around them.
  static constexpr unsigned int seeing_rings = DistributedSkin::n_rings - 1;

  /// The @p skin must outlive this.
  explicit SkinShare(const DistributedSkin &skin);

  /// With no @p state it is undeformed. Throws RunError if a face has collapsed.
  std::unique_ptr<const SharedView> view(const Vector *state);

  /// Shares the faces out anew if that pays, and tells whether it has. The @p work has an entry for
  /// each original face in the last view, of which the own ones count.
  bool balance(const std::vector<double> &work);

private:
  Range own() const { return {cuts[rank], cuts[rank + 1]}; }
  bool is_whole_everywhere() const;

  /// The faces of this home that lie in the sight of each rank.
  using Sighted = std::map<unsigned int, std::set<unsigned int>>;

  /// Sends each rank its own faces and those that it has #sighted.
  void send_parts();

  const DistributedSkin &skin;
  const unsigned int rank;
  std::vector<unsigned int> cuts; // the first place of each rank, and then the end
  Sighted sighted;
  std::shared_ptr<const SkinPart> part;
};

} // namespace tertium
