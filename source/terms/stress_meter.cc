#include "terms/stress_meter.h"

#include "base/parallel/collective.h"
#include "terms/point_sampler.h"

namespace tertium {
namespace {

/// Below this strain the stresses give the energy, which the law would lose in its roundoff.
constexpr double small_strain = 1e-5;

double elastic_work_at(const PointValues &point, const InitialModuli &moduli) {
  const double shear = point.von_mises_stress();
  const double pressure = trace(point.cauchy_stress) / 3;
  return shear * shear / (3 * moduli.shear) + pressure * pressure / moduli.bulk;
}

double strain_energy_of(DiscreteSystem &system, unsigned int cell, const double *state,
                        const std::vector<PointValues> &points) {
  const Material &material = system.space.model.domains[system.space.cells[cell].domain].material;
  const bool is_hyperelastic = material.history_law == nullptr && material.has_energy;
  double volume = 0, of_stresses = 0, when_free = 0;
  for (unsigned int q = 0; q < points.size(); ++q) {
    const double weight = system.points.geometry(cell)[q].volume;
    const double theta =
        system.space.model.thermal ? points[q].temperature : material.reference_temperature;
    volume += weight;
    of_stresses += weight * elastic_work_at(points[q], material.moduli) / 2;
    if (is_hyperelastic && material.strain_law == nullptr)
      when_free +=
          weight * (material.law->strain_energy(identity_matrix(), theta) -
                    std::pow(material.thermal_stress(theta), 2) / (2 * material.moduli.bulk));
  }
  const bool is_small = of_stresses < small_strain * small_strain * material.moduli.bulk * volume;
  return !is_hyperelastic || is_small
             ? of_stresses
             : system.solids.energy_of_cell(cell, state, state) - when_free;
}

StressTotals sum_stresses(DiscreteSystem &system, const Vector &x) {
  namespace mpi = dealii::Utilities::MPI;
  const Space &space = system.space;
  const Model &model = space.model;
  StressTotals totals;
  totals.elastic_work_by_piece.resize(model.outline.pieces.size());
  const WithGhosts state(x);
  PointSampler sampler(system, state.values());
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      const Material &material = model.domains[cell.domain].material;
      if (!cell.owned || material.is_medium())
        continue;
      const std::vector<PointValues> &points = sampler.at_quadrature(index);
      for (unsigned int q = 0; q < points.size(); ++q) {
        totals.stress = std::max(totals.stress, points[q].von_mises_stress());
        const double volume = system.points.geometry(index)[q].volume;
        const double work = volume * elastic_work_at(points[q], material.moduli);
        totals.elastic_work += work;
        totals.elastic_work_by_piece[cell.piece] += work;
        const Matrix3 &F = points[q].deformation_gradient;
        const Matrix3 almansi = (identity_matrix() - invert(F * transpose(F))) / 2;
        totals.strain_work += volume * scalar_product(Matrix3(points[q].cauchy_stress), almansi);
      }
    }
  });
  totals.stress = mpi::max(totals.stress, space.communicator);
  sum_over_ranks(space.communicator, totals.elastic_work, totals.strain_work);
  mpi::sum(totals.elastic_work_by_piece, space.communicator, totals.elastic_work_by_piece);
  totals.strain_work = std::max(totals.elastic_work, std::abs(totals.strain_work));
  return totals;
}

} // namespace

const StressTotals &StressMeter::measure(const Vector &x) {
  const bool is_new = known_revision != system.revision() ||
                      !std::equal(x.begin(), x.end(), known_state.begin(), known_state.end());
  if (dealii::Utilities::MPI::logical_or(is_new, system.space.communicator)) {
    totals = sum_stresses(system, x);
    known_revision = system.revision();
    known_state.assign(x.begin(), x.end());
  }
  return totals;
}

double StressMeter::strain_energy(const Vector &x) {
  const Space &space = system.space;
  const WithGhosts state(x);
  PointSampler sampler(system, state.values());
  double energy = 0;
  collectively(space.communicator, [&] {
    for (const unsigned int cell : system.solids.cells)
      if (space.cells[cell].owned)
        energy += strain_energy_of(system, cell, state.values(), sampler.at_quadrature(cell));
  });
  return dealii::Utilities::MPI::sum(energy, space.communicator);
}

} // namespace tertium
