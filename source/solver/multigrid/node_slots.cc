#include "solver/multigrid/node_slots.h"

#include <numeric>

namespace tertium {

NodeSlots::NodeSlots(const SystemLayout &layout)
    : dimension(layout.components), n_owned(layout.fields[displacement_field].size() / dimension) {
  std::vector<unsigned int> rows(layout.fields[displacement_field].size());
  std::iota(rows.begin(), rows.end(), 0U);
  for (const int number : number_consecutively(layout.partition, rows)) {
    if (number >= 0 && number % dimension == 0)
      first_dofs.push_back(of_dofs.size());
    of_dofs.push_back(number >= 0 ? size() - 1 : no_index);
  }
  for (const unsigned int dof : first_dofs) {
    const auto first = layout.prescribed.begin() + dof;
    is_free.push_back(std::find(first, first + dimension, false) != first + dimension);
  }
}

} // namespace tertium
