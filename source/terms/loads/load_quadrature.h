#pragma once

#include "terms/loads/fine_rule.h"

#include <map>

namespace tertium {

/// A cell, or one of its faces.
struct LoadSite {
  unsigned int cell;
  unsigned int face = no_index; ///< Its number in the cell.

  bool operator<(const LoadSite &other) const {
    return std::pair(cell, face) < std::pair(other.cell, other.face);
  }
};

/// Where loads act: the owned and ghost cells of a domain, or those faces.
std::vector<LoadSite> sites_of(const Space &space, const Domain &domain);
std::vector<LoadSite> sites_of(const Space &space, const std::vector<unsigned int> &faces);

/// Quadrature points for loads, and their values there. Where the element's own rule could miss
/// something of them, a FineRule takes its place.
class LoadQuadrature {
public:
  /// The points of one site.
  struct Points {
    const ShapeTable &table;
    const ReferenceFace *face; ///< Null in a cell.
    const FineRule::Integrand &integrand;
    const Vector3 *values; ///< Null for the element's own rule.

    Vector3 value(const CellPositions &undeformed, unsigned int q) const {
      return values != nullptr ? values[q] : integrand(undeformed.position(table, q));
    }

    /// The area or volume that a point stands for.
    double measure(const CellPositions &positions, unsigned int q) const {
      return face != nullptr ? positions.area(*face, q).norm()
                             : positions.geometry(table, q).volume;
    }
  };

  explicit LoadQuadrature(const Space &space) : space(space) {}

  /// Fits the points to an integrand that depends on the position through @p loads alone. Throws
  /// what the integrand throws. Collective.
  void fit(const std::vector<LoadSite> &sites, const std::vector<LoadAt> &loads,
           FineRule::Integrand new_integrand);

  Points on(const LoadSite &site) const;

  /// The integral over those of @p sites that any rank owns. Collective.
  Vector3 integral(const std::vector<LoadSite> &sites) const;

  /// A load whose integral is in doubt by more than 2%, or null.
  const Load *unresolved() const { return unresolved_load; }

private:
  const FineRule &rule_of(const LoadSite &site) const;
  double measure_of(const LoadSite &site) const;

  /// A lower bound on the mean absolute value of @p load. Collective.
  double mean_size(const std::vector<LoadSite> &sites, const LoadAt &load) const;

  const Space &space;
  FineRule::Integrand integrand;
  std::map<LoadSite, std::vector<Vector3>> fine_values;
  mutable std::map<std::pair<const ReferenceElement *, unsigned int>, FineRule> rules;
  const Load *unresolved_load = nullptr;
};

} // namespace tertium
