#pragma once

#include <tertium/output/postprocessor.h>

#include "model/place.h"
#include "terms/discrete_system.h"

namespace tertium {

/// A `Cut` section: a plane through the undeformed solids.
struct Cut : KeysWithLoads {
  explicit Cut(unsigned int dimension) : dimension(dimension) {}
  Cut(const Section &section, const MeshOutline &mesh);

  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  std::string name;
  Place place;
  Point3 point;
  Vector3 normal; ///< Of length 1.

private:
  unsigned int dimension;
  std::string regions;
  std::vector<double> point_coordinates, normal_coordinates;
};

/// What passes through a cut, as the virtual work of moving all that lies beyond it. Unlike an
/// integral of the stress over the plane, that is in equilibrium with the loads on any mesh.
class CutResultants {
public:
  /// Throws InputError if the plane cuts nothing. Collective.
  CutResultants(DiscreteSystem &system, const Cut &cut);

  /// Collective.
  Columns columns(const double *state) const;

private:
  double height_of(const Node &node) const { return (node.position - cut.point) * cut.normal; }
  std::pair<double, double> heights_of(const Cell &cell) const;

  /// The distance to the nearest face of the @p chosen cells that looks along the normal.
  double distance_to_ends(const std::vector<unsigned int> &chosen) const;

  /// The share of the virtual motion that a @p node takes.
  double weight_of(const Node &node) const;

  DiscreteSystem &system;
  const Space &space;
  const Cut &cut;
  const double roundoff;
  double ramp = 0;                 // the height over which the weight rises from 0 to 1
  std::vector<unsigned int> layer; // the owned cells in which it does
};

} // namespace tertium
