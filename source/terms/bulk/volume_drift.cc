#include "terms/bulk/volume_drift.h"

namespace tertium {
namespace {

/// In judging a step, the drift has at most this many times the shear modulus. With none, volumes
/// could run away; with the bulk modulus, steps could strain by a few per cent only.
constexpr double drift_stiffness = 3;

} // namespace

VolumeDrift::VolumeDrift(const Space &space, const QuadraturePoints &points)
    : space(space), points(points), kernel(space) {
  std::size_t count = 0;
  for (const Cell &cell : space.cells) {
    first_points.push_back(count);
    if (space.model.domains[cell.domain].material.is_locking_free)
      count += points.rule(cell).size();
  }
  drifts.resize(count);
  tensions.resize(count);
}

void VolumeDrift::reset() {
  std::fill(drifts.begin(), drifts.end(), 0.0);
}

const std::vector<double> &VolumeDrift::drifts_of(unsigned int index, const double *from,
                                                  const double *to, double length,
                                                  double from_share) {
  const Cell &cell = space.cells[index];
  const ShapeTable &rule = points.rule(cell);
  kernel.reinit(cell, rule, points.geometry(index), false);
  kernel.interpolate(from);
  projection.project(cell, rule, points.geometry(index));
  gradients.clear();
  for (unsigned int q = 0; q < rule.size(); ++q)
    gradients.push_back(kernel.displacement_gradient(q));
  kernel.interpolate(to);
  of_cell.clear();
  for (unsigned int q = 0; q < rule.size(); ++q) {
    const Matrix3 change = length * kernel.displacement_gradient(q) - from_share * gradients[q];
    of_cell.push_back(scalar_product(cofactor_of(change), identity_matrix() + gradients[q]) +
                      determinant(change));
  }
  projection.replace_by_projection(of_cell);
  return of_cell;
}

void VolumeDrift::take_step(const double *state, const double *step, double length) {
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (space.model.domains[space.cells[cell].domain].material.is_locking_free) {
      const std::vector<double> &own = drifts_of(cell, state, step, length, 0);
      std::copy(own.begin(), own.end(), &drifts[first_points[cell]]);
    }
}

void VolumeDrift::steer(unsigned int cell, Dilatation &dilatation) const {
  for (unsigned int q = 0; q < points.rule(space.cells[cell]).size(); ++q)
    dilatation.at(q).drift = drifts[first_points[cell] + q];
}

void VolumeDrift::keep_tensions(unsigned int cell, const Dilatation &dilatation) {
  const std::vector<double> &steered = dilatation.steered_tensions();
  std::copy(steered.begin(), steered.end(), &tensions[first_points[cell]]);
}

double VolumeDrift::straighten(unsigned int cell, const double *state, const double *trial,
                               Dilatation &dilatation) {
  const InitialModuli &moduli = space.model.domains[space.cells[cell].domain].material.moduli;
  const double stiffness = std::min(moduli.bulk, drift_stiffness * moduli.shear);
  const std::vector<double> &own = drifts_of(cell, state, trial, 1, 1);
  double energy = 0;
  for (unsigned int q = 0; q < own.size(); ++q) {
    dilatation.at(q).jacobian -= own[q];
    energy += points.geometry(cell)[q].volume * own[q] *
              (tensions[first_points[cell] + q] + stiffness / 2 * own[q]);
  }
  return energy;
}

} // namespace tertium
