#pragma once

#include "discretization/assembly/steering.h"
#include "discretization/interface/friction_sites.h"

namespace tertium {

/// What friction did to the faces of one medium in the last substep, by node.
struct FrictionOnFaces {
  Vector forces;          ///< As in a residual, with the heat that it makes.
  Vector bounds, sliding; ///< At the temperatures: the bound on its force, and the part that slid.
};

/// The friction of all media, and its heat. Vectors are not reduced by the ties, and each `state`
/// holds owned and ghost values. Every call is collective, and does nothing without friction.
class Friction {
public:
  Friction(const Space &space, const Conditions &conditions, const QuadraturePoints &points,
           const Steering &steering);

  /// For quadrature points that have changed.
  void place_sites();

  /// Starts a solve from the solution @p start.
  void begin(const Instant &instant, Vector start);

  /// Adds the forces and heat flows at an iterate, and the symmetric part of their tangent. False,
  /// on some rank, if a coefficient has left its range.
  bool linearize(const double *state, Residual &residual, TangentMatrix &tangent);

  /// Says which and where.
  const std::string &fault() const { return last_fault; }

  bool is_active() const { return time_step > 0; }

  /// Adds the rest of the tangent times @p direction.
  void add_coupling(const double *direction, Vector &product) const;

  LineWork work_along(const double *step) const;
  void take_step(const double *step);

  /// Makes the next tangent exact.
  void drop_predictions();

  /// Leaves the heat out of add_coupling() until the next linearization. That of a slip which has
  /// hardly begun has no relative error worth softening a medium for.
  void hold_heat() { holds_heat = true; }

  /// Adds the derivative of the forces at the last iterate by ln γ of @p medium.
  void add_sensitivity(const double *state, unsigned int medium, Vector &forces) const;

  /// The work that the substep misplaces where faces meet or part, or where their slip turns, over
  /// its whole work and the share of the solids' @p elastic_work that friction could store.
  /// @p widenings are the factors by which a risen γ has opened each domain's closed gaps.
  double path_error(double elastic_work, bool has_loose_part,
                    const std::vector<double> &widenings) const;

  /// Those of one medium at the last iterate, as in a residual.
  Vector forces_of(unsigned int medium) const;

  /// What a layer of solid gains as the faces slide by its thickness. 0 in steady conduction.
  double typical_warming() const;

  /// Ends the substep at the last iterate.
  void commit();

  /// The slip of each node since t = 0, at its temperature.
  Vector slips() const { return from_memory(&FrictionMemory::Node::slip); }

  FrictionMemory memory;
  std::map<unsigned int, FrictionOnFaces> on_faces; ///< By medium, after commit().

private:
  std::optional<FrictionResponse> respond(const FrictionSite &site, const PointChange &state,
                                          double law_factor, bool with_tangent) const;

  /// The heat of @p works, which has one for each site.
  Vector heat_of(const std::vector<double> &works) const;
  std::vector<double> works_in(unsigned int medium) const;

  const Domain &domain_of(const FrictionSite &site) const {
    return space.model.domains[space.cells[site.cell].domain];
  }
  std::size_t index_of(const FrictionSite &site) const { return &site - sites->all.data(); }

  Vector from_memory(double FrictionMemory::Node::*entry) const;
  double mean_bound() const; // weighted by itself
  void show_on_faces(unsigned int medium);
  void remember_contacts();
  void remember_nodes();

  const Space &space;
  const Conditions &conditions;
  const QuadraturePoints &points;
  const Steering &steering;
  std::unique_ptr<FrictionSites> sites;
  std::vector<std::pair<std::uint64_t, unsigned int>> owned_nodes; // their keys and temperatures

  double time_step = 0; // 0 between substeps
  double heat_rate = 0; // heat flow over heat
  Vector earlier_heat;  // what the difference formula takes off the heat
  bool holds_heat = false;
  std::string last_fault;
};

} // namespace tertium
