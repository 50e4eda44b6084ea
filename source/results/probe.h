#pragma once

#include <tertium/output/postprocessor.h>

#include "terms/point_sampler.h"

namespace tertium {

/// A `Probe` section: it reports the solution at one material point.
class Probe : public Plugin {
public:
  explicit Probe(unsigned int dimension) : dimension(dimension) {}
  Probe(const Section &section, unsigned int dimension);

  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  /// Throws InputError if it lies outside the mesh. Collective, like the next three.
  LocatedPoint locate(const DiscreteSystem &system) const;

  void add_columns(DiscreteSystem &system, const double *state, const LocatedPoint &place,
                   Columns &columns) const;
  Columns stress_columns(DiscreteSystem &system, const double *state,
                         const LocatedPoint &place) const;
  void add_vector(const Space &space, const std::string &symbol, const Vector &values,
                  const LocatedPoint &place, Columns &columns) const;

private:
  unsigned int dimension;
  std::string name;
  SourceLocation where;
  std::vector<double> coordinates;
  Point3 point;
};

} // namespace tertium
