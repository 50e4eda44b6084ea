#include "contact/gap/gap_geometry.h"

#include <gmock/gmock.h>

namespace tertium::contact_tests {
namespace {

/// A skew cell on a sloping, curved base.
GapCell curved_cell(unsigned int dimension) {
  GapCell cell;
  cell.dimension = dimension;
  cell.area = cell.size = 0.8;
  cell.height = 0.3;
  cell.allowed_overlap = -0.02;
  const double z = dimension - 2;
  cell.meshed = cell.shape(Vector3({0.1, -0.2, 0.05 * z}),
                           {Vector3({0.8, 0.3, 0.1 * z}), Vector3({0.2, 0.1, 0.9})});
  cell.slope = GapCell::Along({0.1, -0.07 * z});
  cell.curvature = dealii::Tensor<2, 2>({{0.4, 0.1 * z}, {0.1 * z, -0.3 * z}});
  return cell;
}

GapPoint::Values some_variables(const GapPoint &point) {
  GapPoint::Values variables{};
  for (unsigned int a = 0; a < point.n_displacements(); ++a)
    variables[a] = 0.15 * std::sin(1.0 + a * a);
  return variables;
}

TEST(GapGeometry, HasTheDerivativesOfItsGapAndItsForces) {
  constexpr double step = 1e-6, damping = 0.7, load = 3;
  for (const unsigned int dimension : {2, 3}) {
    const GapCell cell = curved_cell(dimension);
    const GapPoint point(cell);
    const GapGeometry geometry(point, some_variables(point), damping);
    Couplings::Stiffness stiffness{};
    geometry.add_stiffness(load, stiffness);
    geometry.add_damping(load * damping, stiffness);
    for (unsigned int b = 0; b < point.n_displacements(); ++b) {
      const auto moved = [&](double by) {
        GapPoint::Values variables = some_variables(point);
        variables[b] += by;
        return GapGeometry(point, variables, damping);
      };
      EXPECT_NEAR(geometry.gap_rate[b],
                  (moved(step).shape.gap - moved(-step).shape.gap) / (2 * step), 1e-8);
      for (unsigned int a = 0; a < point.n_displacements(); ++a)
        EXPECT_NEAR(stiffness[a][b],
                    (moved(step).forces(load)[a] - moved(-step).forces(load)[a]) / (2 * step),
                    1e-7);
    }
  }
}

TEST(GapGeometry, HasForcesWithNoMoment) {
  const GapCell cell = curved_cell(3);
  const GapPoint point(cell);
  const GapPoint::Values variables = some_variables(point);
  const GapPoint::Values forces = GapGeometry(point, variables, 0.7).forces(3);
  const std::array<Vector3, 3> parts{cell.offset(3), cell.meshed.axes[0], cell.meshed.axes[1]};
  Vector3 moment;
  for (unsigned int part = 0; part < 3; ++part)
    moment += cross_product_3d(parts[part] + point.vector_of(variables, part),
                               point.vector_of(forces, part));
  EXPECT_GT(point.vector_of(forces, GapPoint::across).norm(), 1);
  EXPECT_LT(moment.norm(), 1e-14);
}

} // namespace
} // namespace tertium::contact_tests
