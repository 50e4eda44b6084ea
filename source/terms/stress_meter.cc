#include "terms/stress_meter.h"

#include "base/parallel/collective.h"
#include "terms/point_sampler.h"

namespace tertium {
namespace {

StressTotals sum_stresses(DiscreteSystem &system, const Vector &x) {
  namespace mpi = dealii::Utilities::MPI;
  const Space &space = system.space;
  const Model &model = space.model;
  StressTotals totals;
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
        const double shear = points[q].von_mises_stress();
        const double pressure = trace(points[q].cauchy_stress) / 3;
        totals.stress = std::max(totals.stress, shear);
        const double volume = system.points.geometry(index)[q].volume;
        totals.elastic_work += volume * (shear * shear / (3 * material.moduli.shear) +
                                         pressure * pressure / material.moduli.bulk);
        const Matrix3 &F = points[q].deformation_gradient;
        const Matrix3 almansi = (identity_matrix() - invert(F * transpose(F))) / 2;
        totals.strain_work += volume * scalar_product(Matrix3(points[q].cauchy_stress), almansi);
      }
    }
  });
  totals.stress = mpi::max(totals.stress, space.communicator);
  sum_over_ranks(space.communicator, totals.elastic_work, totals.strain_work);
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

} // namespace tertium
