#pragma once

#include "contact/gap/meshed_medium.h"

#include <list>

namespace tertium {

/// All media of a model that the program meshes. They share one skin and one mesher.
struct MeshedMedia {
  /// They have no cells yet. Collective.
  explicit MeshedMedia(DiscreteSystem &system);

  /// The present cells with what they do. Collective.
  SolvedGaps solved() const;

  const MPI_Comm communicator;
  SkinUnknowns unknowns;
  const std::unique_ptr<const GapMesher> mesher;
  std::shared_ptr<const GapMesh> mesh;
  std::list<MeshedMedium> all;
};

} // namespace tertium
