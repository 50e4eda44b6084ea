#pragma once

#include "contact/mortar/facing_areas.h"
#include "contact/mortar/gap_mesher.h"
#include "contact/search/sharp_points.h"

namespace tertium {

/// Which gaps get cells, in one state: those that may close, and those that conduct.
class GapReach : public GapRules {
public:
  /// It looks from the own faces and sharp points. Collective.
  GapReach(const GapMesher &mesher, std::unique_ptr<const SharedView> view);

  unsigned int medium(unsigned int face, unsigned int opposite) const override;
  bool reaches(unsigned int face, unsigned int opposite, double gap) const override;

  /// What each own face costs in a meshing, and in the iterations on its cells.
  std::vector<double> work() const;

  const std::unique_ptr<const SharedView> shared;
  const std::vector<SharpPoint> sharp_points;

private:
  using BodyPair = std::pair<unsigned int, unsigned int>;
  BodyPair bodies(unsigned int face, unsigned int opposite) const;
  void note(const BodyPair &pair, double gap);

  const GapMesher &mesher;
  const Skin &skin;
  const std::vector<FacingPair> pairs;
  std::map<BodyPair, double> least_gaps;
};

} // namespace tertium
