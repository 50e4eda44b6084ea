#include "contact/friction/friction_sites.h"

namespace tertium {

FrictionSite::FrictionSite(const Medium &medium, std::size_t medium_point, const GapSides &gap,
                           double volume, bool is_owned, unsigned int dimension)
    : medium(medium), medium_point(medium_point), is_owned(is_owned),
      area(volume / gap.shape.width), point(gap.shape, dimension) {
  if (!is_owned)
    return;
  const double total = gap.sides[0].heat_weight + gap.sides[1].heat_weight;
  for (const GapSide &side : gap.sides)
    for (const auto &[dof, weight] : side.nodes)
      shares.push_back({dof, weight, weight * (total > 0 ? side.heat_weight / total : 0.5)});
}

std::vector<FrictionMemory::Contact::Key> FrictionSites::keys() const {
  std::vector<FrictionMemory::Contact::Key> list;
  list.reserve(all.size());
  for (const FrictionSite &site : all)
    list.push_back(site.key);
  return list;
}

} // namespace tertium
