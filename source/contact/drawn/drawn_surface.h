#pragma once

#include "contact/drawn/gap_survey.h"
#include "contact/drawn/opposite_means.h"
#include "contact/medium/medium_surface.h"

namespace tertium {

/// The faces that a drawn medium shares with solids, with the gaps to them and to its walls.
class DrawnSurface final : public MediumSurface {
public:
  /// @p initial_gaps starts out empty, and keeps what is the same in all states. Collective.
  DrawnSurface(const DiscreteSystem &system, const Medium &medium, const Vector &state,
               std::optional<std::vector<double>> &initial_gaps);

  std::vector<Values> lump(const MediumForces &forces) const override {
    return lump_nodal(forces.nodal);
  }
  std::vector<double> mean_of_sides(const std::vector<double> &values,
                                    double parity) const override;
  double force_where_open(const MediumForces &forces, double share) const override;

private:
  /// @p walls and #on_solids have the patches of @p survey between them.
  void survey_gaps(GapSurvey &survey, Side &walls, bool links_sides);
  void link_sides(std::size_t n_patches, const DistributedSurface::Hits &hits);

  /// NaN where nothing lies opposite.
  std::vector<double> measure_initial_gaps() const;

  /// The index into #all_faces of one of the faces of a @p side.
  unsigned int patch_of(const Side &side, std::size_t face) const {
    return std::lower_bound(all_faces.begin(), all_faces.end(), side.space_faces[face]) -
           all_faces.begin();
  }

  const std::vector<unsigned int> all_faces; // into Space::faces, rising; walls too
  std::optional<std::vector<double>> &initial_gaps;
  std::optional<OppositeMeans> opposite_means; // if the stiffness is chosen
};

} // namespace tertium
