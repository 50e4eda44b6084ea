#include "solver/system_layout.h"

namespace tertium {

double SystemLayout::diffusive_spread(const Vector &x) const {
  std::vector<double> extremes(2, std::numeric_limits<double>::lowest());
  for (unsigned int row = fields[temperature_field].begin; row < fields[temperature_field].end;
       ++row) {
    extremes[0] = std::max(extremes[0], x.local_element(row));
    extremes[1] = std::max(extremes[1], -x.local_element(row));
  }
  dealii::Utilities::MPI::max(extremes, communicator(), extremes);
  return extremes[0] + extremes[1];
}

} // namespace tertium
