#include "contact/gap/gap_geometry.h"

namespace tertium {

GapGeometry::GapGeometry(const GapPoint &point, const Values &variables, double damping)
    : point(&point) {
  const GapCell &cell = point.cell;
  const unsigned int n_axes = point.dimension - 1;
  const Vector3 across =
      cell.offset(point.dimension) + point.vector_of(variables, GapPoint::across);
  std::array<Vector3, 2> axes = cell.meshed.axes;
  for (unsigned int k = 0; k < n_axes; ++k)
    axes[k] += point.vector_of(variables, k + 1);
  shape = cell.shape(across, axes);
  duals = shape.duals();
  width = across * shape.normal;

  const GapCell::Along place = shape.place();
  const GapCell::Along slid = place - cell.meshed.place();
  const GapCell::Along gap_slope = cell.slope + cell.curvature * slid;
  for (unsigned int k = 0; k < n_axes; ++k)
    for (unsigned int l = 0; l < n_axes; ++l)
      metric[k][l] = cell.meshed.axes[k] * cell.meshed.axes[l] / cell.size;
  slope = gap_slope - damping * metric * slid;

  for (unsigned int part = 0; part <= n_axes; ++part)
    for (unsigned int i = 0; i < point.dimension; ++i) {
      const unsigned int variable = point.displacement(part, i);
      const double lever = part == GapPoint::across ? 1 : -place[part - 1];
      gap_rate[variable] = width_rate[variable] = lever * shape.normal[i];
      for (unsigned int k = 0; k < n_axes; ++k) {
        tilt_rates[k][variable] = part == k + 1 ? shape.normal[i] : 0;
        place_rates[k][variable] = lever * duals[k][i];
        if (part != GapPoint::across)
          place_rates[k][variable] += width * (duals[k] * duals[part - 1]) * shape.normal[i];
        gap_rate[variable] += gap_slope[k] * place_rates[k][variable];
      }
    }
}

GapGeometry::Values GapGeometry::forces(double load) const {
  Values result{};
  for (unsigned int a = 0; a < point->n_displacements(); ++a)
    result[a] =
        -load * (width_rate[a] + slope[0] * place_rates[0][a] + slope[1] * place_rates[1][a]);
  return result;
}

void GapGeometry::add_damping(double force, Couplings::Stiffness &stiffness) const {
  for (unsigned int k = 0; k + 1 < point->dimension; ++k)
    for (unsigned int l = 0; l + 1 < point->dimension; ++l)
      for (unsigned int a = 0; a < point->n_displacements(); ++a)
        for (unsigned int b = 0; b < point->n_displacements(); ++b)
          stiffness[a][b] += force * metric[k][l] * place_rates[k][a] * place_rates[l][b];
}

void GapGeometry::add_stiffness(double load, Couplings::Stiffness &stiffness) const {
  const unsigned int n_axes = point->dimension - 1;
  const auto add_both_ways = [&](double factor, const Values &first, const Values &second) {
    for (unsigned int a = 0; a < point->n_displacements(); ++a)
      for (unsigned int b = 0; b < point->n_displacements(); ++b)
        stiffness[a][b] -= load * factor * (first[a] * second[b] + second[a] * first[b]);
  };

  // The second derivative of the width, and that of the place along the slope.
  const Vector3 uphill = slope[0] * duals[0] + slope[1] * duals[1];
  const auto stretch_rate = [&](unsigned int axis, const Vector3 &direction) {
    Values rate{};
    for (unsigned int i = 0; i < point->dimension; ++i)
      rate[point->displacement(axis + 1, i)] = direction[i];
    return rate;
  };
  for (unsigned int k = 0; k < n_axes; ++k) {
    add_both_ways(-1, place_rates[k], tilt_rates[k]);
    add_both_ways(-1, place_rates[k], stretch_rate(k, uphill));
    add_both_ways(uphill * duals[k], width_rate, tilt_rates[k]);
    for (unsigned int l = 0; l < n_axes; ++l) {
      add_both_ways(width * (duals[k] * duals[l]) / 2, tilt_rates[k], tilt_rates[l]);
      add_both_ways(-width * (uphill * duals[k]), tilt_rates[l], stretch_rate(k, duals[l]));
      add_both_ways(point->cell.curvature[k][l] / 2, place_rates[k], place_rates[l]);
    }
  }
}

} // namespace tertium
