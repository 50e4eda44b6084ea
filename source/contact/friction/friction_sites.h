#pragma once

#include "contact/friction/friction_memory.h"
#include "contact/medium/gap_sides.h"
#include "contact/medium/medium.h"
#include "terms/equation_term.h"

namespace tertium {

/// A quadrature point of a medium with friction, in an owned or ghost cell.
struct FrictionSite {
  FrictionSite(const Medium &medium, std::size_t medium_point, const GapSides &gap, double volume,
               bool is_owned, unsigned int dimension);

  const Medium &medium;
  std::size_t medium_point; ///< Its number in the medium's Barrier.
  bool is_owned;
  double area;
  FrictionPoint point;

  // As in FrictionMemory::Contact.
  FrictionMemory::Contact::Key key{};
  Vector3 place;

  /// The nodes of both faces, in owned cells alone.
  struct Share {
    GlobalDof temperature;
    double weight; ///< They add up to 1 on each face.
    double heat;   ///< They add up to 1 over both.
  };
  std::vector<Share> shares;

  std::optional<FrictionResponse> response; ///< At the last iterate.
};

/// This rank's sites in one medium, and how they meet the unknowns. Vectors come with their ghost
/// values, lists have an entry for each site, and every call is collective.
class FrictionSites {
public:
  explicit FrictionSites(const Medium &medium) : medium(medium) {}
  virtual ~FrictionSites() = default;

  /// F − I, and θ in the middle of the gap.
  virtual std::vector<PointChange> read(const Vector &values, Reading reading) const = 0;

  /// At a site whose @p state has been read at the last iterate, if γ were @p law_factor times as
  /// high. It does not communicate.
  virtual NormalContact contact(std::size_t site, const PointChange &state,
                                double law_factor) const = 0;

  /// The forces of these parts of P.
  virtual MediumForces integrate(const std::vector<Matrix3> &stresses) const = 0;

  /// Adds the stresses of the responses, and their stiffnesses.
  virtual void linearize(Residual &residual, TangentMatrix &tangent) const = 0;

  /// What a site goes on from.
  struct Start {
    Vector3 approach;           ///< As in FrictionPoint::begin().
    double inherited_bound = 0; ///< From sites that are gone, as a force.
    bool has_moved = false;     ///< Its cell had other points when it was last in contact.
    double allowed_overlap = 0;
    double tilt = 0; ///< The angle between the two faces.
  };
  /// @p known are the contacts of the @p memory at the sites.
  virtual std::vector<Start> starts(const Vector &solution, const FrictionMemory &memory,
                                    const FrictionMemory::Contacts &known) const = 0;

  std::vector<FrictionMemory::Contact::Key> keys() const;

  const Medium &medium;
  std::vector<FrictionSite> all;
};

} // namespace tertium
