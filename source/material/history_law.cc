#include "material/history_variables.h"

namespace tertium {
namespace {

struct VirginHistory {
  explicit VirginHistory(const HistoryLaw &law)
      : committed(initial_entries(law.history_variables())), trial(committed) {}

  PointHistory view() { return {committed, trial}; }

  std::vector<double> committed, trial;
};

} // namespace

double HistoryLaw::incremental_energy(const dealii::Tensor<2, 3> & /*F*/, double /*temperature*/,
                                      const PointHistory & /*history*/) const {
  throw RunError("A law's has_energy() returns true, so it must override incremental_energy().");
}

double HistoryLaw::strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const {
  return incremental_energy(F, temperature, VirginHistory(*this).view());
}

void HistoryLaw::respond(const dealii::Tensor<2, 3> &F, double temperature,
                         SolidResponse &response) const {
  update(F, temperature, VirginHistory(*this).view(), response);
}

} // namespace tertium
