#pragma once

#include <tertium/mesh/mesh.h>

#include <cstdint>

namespace tertium {

/// What the caller tells of each cell of a mesh that is to be distributed.
struct CellTags {
  unsigned int piece;
  unsigned int material_id;

  /// p4est takes it as a relative cost. METIS shares out the cells of weight 1 and the dearer ones
  /// separately.
  unsigned int weight;
};

/// Some cells of a mesh as it was read.
struct SourceCells {
  /// A face of a cell that is in a face group.
  struct Membership {
    unsigned int cell, group, face;
  };

  /// All of them.
  static SourceCells of(const Mesh &mesh, const std::vector<CellTags> &tags);

  /// Those at some rising @p places among these.
  SourceCells at(const std::vector<unsigned int> &places) const;

  /// The place of the one that has this @p index in the whole mesh.
  unsigned int find(unsigned int index) const;

  Mesh mesh;                         ///< Without its regions and face groups.
  std::vector<unsigned int> indices; ///< In the whole mesh, rising.
  std::vector<CellTags> tags;
  std::vector<Membership> memberships; ///< Sorted by cell, then by group.
};

/// A rank's part of a fully distributed triangulation.
struct MeshShare {
  SourceCells sources;
  Mesh fine; ///< Its refined cells and all that share a vertex with them, with straight sides.

  // By cell of that.
  std::vector<unsigned int> paths; ///< As from refinement_path().
  std::vector<unsigned int> owners;
};

/// Splits a mesh on the rank that has it whole.
class MeshSplitter {
public:
  /// The cells of @p fine stand at their refinement paths. All must outlive this.
  MeshSplitter(const SourceCells &sources, const Mesh &fine, unsigned int refinements,
               const std::vector<unsigned int> &owners, unsigned int n_ranks);

  MeshShare share_of(unsigned int rank) const;

private:
  const SourceCells &sources;
  const Mesh &fine;
  const unsigned int refinements;
  const std::vector<unsigned int> &owners;
  std::vector<std::vector<unsigned int>> relevant; // by rank: its own and ghost cells
};

} // namespace tertium
