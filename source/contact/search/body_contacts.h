#pragma once

#include "contact/skin/skin.h"

namespace tertium {

/// Where two separate bodies of a mesh come closest.
struct BodyContact {
  enum Kind { apart, touching, overlapping };

  std::array<unsigned int, 2> bodies; ///< In rising order.
  std::array<unsigned int, 2> pieces; ///< One of each, there.
  Kind kind;
  double gap;
  Coordinates place;
};

/// One entry for each pair of the @p bodies, as from number_bodies(), whose faces see each other.
/// Two pieces' faces are looked at only if the pair @p counts.
std::vector<BodyContact>
find_body_contacts(const WholeMesh &whole, const std::vector<unsigned int> &bodies,
                   const std::function<bool(unsigned int, unsigned int)> &counts);

/// "touch near (0, 1)", "overlap by 0.02 near (0, 1)" or "are 0.5 apart near (0, 1)".
std::string contact_text(const BodyContact &contact, unsigned int dimension);

} // namespace tertium
