#include "solver/linear/tangent.h"

namespace tertium {

void Tangent::finish(Range displacements) {
  ++n_finished;
  roundoff = 0;
  if (!couplings->exist())
    return;
  couplings->diagonal().swap(coupled_diagonal);

  constexpr double roundoff_share = 1e-11;
  double largest = 0;
  for (unsigned int row = displacements.begin; row < displacements.end; ++row)
    if (coupled_diagonal.local_element(row) != 0)
      largest = std::max(largest, std::abs(stored.diagonal(row)));
  roundoff = roundoff_share * dealii::Utilities::MPI::max(largest, stored.communicator());
}

} // namespace tertium
