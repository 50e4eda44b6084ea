#include "contact/gap/gap_conduction.h"

namespace tertium {
namespace {

constexpr unsigned int law_axis = 1;

} // namespace

GapConduction::GapConduction(const GapPoint &point, const Material &medium, const GapShape &initial,
                             const GapLaw::Line &line, const Values &variables)
    : point(point), normal(point.cell.meshed.normal), stretch(line.gap / point.cell.height) {
  for (unsigned int part = 0; part < point.dimension; ++part)
    gradient += variables[point.temperature(part)] * point.gradients[part];

  // The law sees the gap along an axis: only there does F keep all digits of a tiny stretch.
  const Vector3 axis = identity_matrix()[law_axis];
  const Matrix3 across = outer_product(axis, axis);
  SolidResponse response;
  response.stress = -line.pressure * across;
  response.thermal_tangent = -line.by_temperature * across;
  response.tangent = line.stiffness * point.cell.height * outer_product(across, across);
  PointConditions conditions;
  conditions.gap = initial;
  conditions.gap.normal = axis;
  k = medium.conductivity(Deformation(identity_matrix() - across + stretch * across),
                          point.mean_temperature(variables), response, conditions);
}

Vector3 GapConduction::pulled_back(const Vector3 &vector) const {
  const Vector3 across = (vector * normal) * normal;
  return stretch * (vector - across) + across / stretch;
}

Vector3 GapConduction::heat_flux() const {
  const Vector3 across = (gradient * normal) * normal;
  return -k.value * (gradient - across + across / stretch);
}

double GapConduction::conductance_after(double opening, double jump, double rise) const {
  const double by_stretch = k.by_deformation[law_axis][law_axis] / k.value - 1 / stretch;
  return conductance() * (1 + by_stretch * opening / point.cell.height * jump / (jump + rise));
}

void GapConduction::add_flows(Values &flows) const {
  for (unsigned int part = 0; part < point.dimension; ++part)
    flows[point.temperature(part)] +=
        point.volume * k.value * (point.gradients[part] * pulled_back(gradient));
}

void GapConduction::add_stiffness(const Values &gap_rate, Couplings::Stiffness &stiffness) const {
  const Vector3 across = (gradient * normal) * normal;
  const Vector3 by_stretch = k.by_deformation[law_axis][law_axis] * pulled_back(gradient) +
                             k.value * (gradient - across - across / (stretch * stretch));
  for (unsigned int part = 0; part < point.dimension; ++part) {
    Values &row = stiffness[point.temperature(part)];
    const Vector3 weight = point.volume * point.gradients[part];
    for (unsigned int a = 0; a < point.n_displacements(); ++a)
      row[a] += weight * by_stretch / point.cell.height * gap_rate[a];
    for (unsigned int other = 0; other < point.dimension; ++other)
      row[point.temperature(other)] += k.value * (weight * pulled_back(point.gradients[other]));
    const double by_temperature = k.by_temperature * (weight * pulled_back(gradient));
    row[point.temperature(point.centre())] += by_temperature;
    row[point.temperature(GapPoint::across)] += by_temperature / 2;
  }
}

} // namespace tertium
