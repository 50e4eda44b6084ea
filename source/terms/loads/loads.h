#pragma once

#include "discretization/constraints/conditions.h"
#include "terms/equation_term.h"
#include "terms/loads/force_shares.h"
#include "terms/loads/load_quadrature.h"

namespace tertium {

/// The right-hand side: forces and heat put in at boundaries and in the volume. Only the
/// functions of an EquationTerm communicate.
class Loads : public EquationTerm {
public:
  Loads(const Space &space, const Conditions &conditions);

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;

  /// A follower load has no potential, so this is the work against all of them.
  double energy(const Step &step, const Vector &end) override;

  /// Adds nodal @p forces that go with the Instant::shortfall, as those of a support that has
  /// ended. They count for a @p source, or for none.
  void let_fade(unsigned int source, const Vector &forces);

  /// Those of one source, or of no_index.
  void for_each_fading_share(unsigned int source, const LoadSink &sink) const;

  /// The nodal loads at the last iterate.
  const Vector &at_iterate() const { return present; }

  /// Sets @p load at @p state, and subtracts its derivative from @p tangent if that is given.
  void assemble(const double *state, Vector &load, TangentMatrix *tangent) const;

  /// The nodal loads of a boundary at @p state.
  void for_each_share(unsigned int boundary, const double *state, const LoadSink &sink) const;

  /// Those of a domain's body force, heat source and cavity pressure.
  void for_each_volume_share(unsigned int domain, const double *state, const LoadSink &sink) const;

  double cavity_pressure(const Domain &domain, const Point3 &point) const;

  /// A sentence for each load that is too fine for its cells to be integrated.
  std::vector<std::string> warnings() const;

private:
  /// The loads of one integral, with their points at the present instant.
  struct Integral {
    std::vector<LoadSite> sites;
    LoadQuadrature quadrature;
    const Boundary *losing_heat = nullptr; ///< Null for a load that is integrated as it is.
  };

  void fit(const Load &load, Integral &integral) const;
  void fit_heat_loss(Integral &integral) const;
  LoadQuadrature::Points points_of(const Load &load, const LoadSite &site) const {
    return integrals.at(&load).quadrature.on(site);
  }

  double value(const Load &load, const Point3 &point) const;
  void add_fixed(const Load &load, unsigned int component, const LoadSink &sink) const;
  void add_volume_loads(const Domain &domain, const LoadSink &sink) const;
  void add_fixed_fluxes(unsigned int boundary, const LoadSink &sink) const;
  void add_following_loads(unsigned int boundary, const double *state, const LoadSink &sink,
                           TangentMatrix *tangent) const;
  void add_pressure(const Boundary &boundary, const Face &face, const double *state,
                    const LoadSink &sink, TangentMatrix *tangent) const;
  void add_heat_loss(const Boundary &boundary, const Face &face, const double *state,
                     const LoadSink &sink, TangentMatrix *tangent) const;
  void add_cavity_pressure(unsigned int cell_index, const double *state, CellKernel &kernel,
                           const LoadSink &sink, TangentMatrix *tangent) const;

  const Space &space;
  const Conditions &conditions;
  std::map<const Load *, Integral> integrals;        // a heat loss goes by its ambient temperature
  std::vector<const Load *> order;                   // of the integrals, the same on every rank
  std::vector<std::vector<ForceShare>> force_shares; // by boundary
  std::multimap<unsigned int, Vector> fading;        // by source
  Instant instant;
  bool is_fitted = false;
  Vector fixed; // the loads that do not depend on the state
  Vector present{fixed}, tried{fixed};
};

} // namespace tertium
