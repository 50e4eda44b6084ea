#pragma once

#include "contact/gap/gap_point.h"
#include "contact/medium/medium.h"
#include "contact/mortar/gap_mesh.h"
#include "discretization/space.h"

namespace tertium {

/// This rank's cells of one meshed medium, and the map B from the unknowns to their
/// variables. The cells have the residual Bᵀ f(B x), and the tangent Bᵀ K B.
class GapPoints {
public:
  using Values = GapPoint::Values;

  /// Collective.
  GapPoints(const Space &space, std::shared_ptr<const GapMesh> mesh, unsigned int medium);

  std::size_t size() const { return all.size(); }
  const GapPoint &operator[](std::size_t point) const { return all[point]; }

  const SkinPart &skin() const { return *mesh->skin; }

  /// B, as the solver takes it.
  std::vector<Couplings::Block> blocks() const;

  /// The variables of each point. Collective.
  std::vector<Values> read(const Vector &values, Reading reading) const;

  /// Whether the unknowns that are 1 in @p is_free hardly change each point's gap. Collective.
  std::vector<bool> find_held(const Vector &is_free) const;

  /// Passes the @p forces on the variables to the nodes. Collective.
  MediumForces spread(std::vector<Values> forces) const;
  void add_to(const std::vector<Values> &forces, Residual &residual) const;

  const std::shared_ptr<const GapMesh> mesh;

private:
  /// A node, by its local indices in #reach, with its weight in each part.
  struct Link {
    GlobalDof displacement, temperature;
    std::array<double, 4> weights;
  };

  /// Calls visit(local index, variable, weight) for the entries of B at a point.
  template <typename Visit>
  void for_each_weight(std::size_t point, const Visit &visit) const;

  const Space &space;
  std::vector<GapPoint> all;
  std::vector<std::vector<Link>> links; // by point
  std::vector<Values> shapes;           // likewise: the variables where the nodes are at rest
  Partition reach;
};

} // namespace tertium
