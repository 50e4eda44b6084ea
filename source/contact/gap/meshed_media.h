#pragma once

#include "contact/gap/meshed_medium.h"
#include "discretization/constraints/bodies.h"

#include <list>

namespace tertium {

/// All media of a model that the program meshes. They share one skin and one mesher.
struct MeshedMedia {
  /// They have no cells yet. Collective.
  explicit MeshedMedia(DiscreteSystem &system);

  /// The present cells with what they do.
  SolvedGaps solved() const;

  /// A pair of pieces of the mesh for each two bodies that the cells of a @p gap_mesh join.
  /// Collective.
  Joints joints_of(const GapMesh &gap_mesh) const;

  /// The skin's numbers for those of the @p solids that their supports leave free.
  std::set<unsigned int> loose_among(const Bodies &solids) const;

  std::unique_ptr<const DistributedSkin> skin;
  std::unique_ptr<const GapMesher> mesher;
  std::shared_ptr<const GapMesh> mesh;
  std::list<MeshedMedium> all;

private:
  std::map<unsigned int, unsigned int> pieces_of_bodies; // one each
};

} // namespace tertium
