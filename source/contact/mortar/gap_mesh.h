#pragma once

#include "contact/mortar/gap_cell.h"
#include "contact/skin/skin_part.h"

#include <memory>

namespace tertium {

/// This rank's cells of all media that the program meshes, at one time.
struct GapMesh {
  /// Each medium with a face, in rising order.
  using Faces = std::vector<std::pair<unsigned int, unsigned int>>;

  /// The original faces of a @p part that the media lie on, from those which each rank has
  /// @p named by their ids. Collective, like the next two.
  static Faces faces_among(const SkinPart &part, const Faces &named);

  /// The #faces, as another @p part of the skin has them.
  Faces faces_on(const SkinPart &part) const;

  std::size_t n_global_cells() const;

  std::vector<GapCell::Key> keys() const;

  /// It has all faces at the nodes that the cells link to. Null if there has been no meshing.
  std::shared_ptr<const SkinPart> skin;

  std::vector<GapCell> cells; ///< By rising key.
  Faces faces;                ///< Those of the #skin that the cells of any rank lie on.

  /// The force with which each cell resists a slip of one face, over its load.
  double damping = 0;
};

/// What a cell does in a solution.
struct GapCellState {
  double gap = 0;
  double force = 0; ///< Across it, positive in compression.
  double heat_flow = 0;
};

/// Whether a cell is so flat that its force is mostly the barrier's.
inline bool bears_load(const GapCell &cell, const GapCellState &state) {
  constexpr double closed_share = 0.3;
  return state.force > 0 && state.gap < closed_share * cell.height;
}

/// What a new meshing needs to know of the cell that had the same key.
struct EarlierCell {
  GapCellState state;
  double crest;
  bool bears_load;
};
using EarlierCells = std::map<GapCell::Key, EarlierCell>;

/// A mesh with what its cells did in a solution.
struct SolvedGaps {
  /// The cells of any rank that have these @p keys. Collective.
  EarlierCells cells_with(MPI_Comm communicator, const std::vector<GapCell::Key> &keys) const;

  /// The same for the keys of a @p fresh mesh.
  EarlierCells cells_like(const GapMesh &fresh) const;

  std::shared_ptr<const GapMesh> mesh = std::make_shared<GapMesh>();
  std::vector<GapCellState> states;
};

/// The values that any rank has @p known for some of these @p keys. Collective.
template <typename Value>
std::map<GapCell::Key, Value> known_among(MPI_Comm communicator,
                                          const std::vector<std::pair<GapCell::Key, Value>> &known,
                                          const std::vector<GapCell::Key> &keys) {
  std::map<GapCell::Key, Value> values;
  if (dealii::Utilities::MPI::max(known.size(), communicator) == 0)
    return values;
  const std::vector<std::optional<Value>> found = look_up(communicator, known, keys);
  for (std::size_t index = 0; index < keys.size(); ++index)
    if (found[index])
      values.emplace_hint(values.end(), keys[index], *found[index]);
  return values;
}

/// All ranks' @p own values, as far as their keys have a node of this @p part. Collective.
template <typename Value>
std::map<GapCell::Key, Value> known_around(const SkinPart &part,
                                           const std::map<GapCell::Key, Value> &own) {
  Letters<std::pair<GapCell::Key, Value>> letters;
  letters.reserve(own.size());
  for (const auto &entry : own)
    letters.emplace_back(entry.first.node, entry);
  std::map<GapCell::Key, Value> known;
  for (const auto &delivery : part.by_node.deliver(letters))
    known.insert(delivery.second);
  return known;
}

} // namespace tertium
