#pragma once

#include "discretization/assembly/tangent_matrix.h"
#include "discretization/constraints/conditions.h"

namespace tertium {

/// The right-hand side: forces and heat put in at boundaries and in the volume. No call
/// communicates.
class Loads {
public:
  Loads(const Space &space, const Conditions &conditions);

  void set_instant(const Instant &instant);

  /// Sets @p load at @p state, and subtracts its derivative from @p tangent if that is given.
  void assemble(const double *state, Vector &load, TangentMatrix *tangent) const;

  /// What a boundary's loads add up to over this rank's nodes.
  Resultant applied(unsigned int boundary, const double *state) const;

  double cavity_pressure(const Domain &domain, const Point3 &point) const;

private:
  /// Receives an owned node, a component and its share of a load.
  using Sink = std::function<void(const Node &, unsigned int, double)>;

  Sink sink_into(Vector &load) const;
  double value(const Load &load, const Point3 &point) const;
  void add_volume_loads(const Cell &cell, const Sink &sink) const;
  void add_fixed_fluxes(unsigned int boundary, const Sink &sink) const;
  void add_following_loads(unsigned int boundary, const double *state, const Sink &sink,
                           TangentMatrix *tangent) const;
  void add_pressure(const Boundary &boundary, const Face &face, const double *state,
                    const Sink &sink, TangentMatrix *tangent) const;
  void add_heat_loss(const Boundary &boundary, const Face &face, const double *state,
                     const Sink &sink, TangentMatrix *tangent) const;
  void add_cavity_pressure(unsigned int cell_index, const double *state, CellKernel &kernel,
                           const Sink &sink, TangentMatrix *tangent) const;

  const Space &space;
  const Conditions &conditions;
  Instant instant;
  Vector fixed; // the loads that do not depend on the state
};

} // namespace tertium
