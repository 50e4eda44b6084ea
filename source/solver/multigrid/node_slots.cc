#include "solver/multigrid/node_slots.h"

namespace tertium {

NodeSlots::NodeSlots(const SystemLayout &layout)
    : dimension(layout.components), n_owned(layout.fields[displacement_field].size() / dimension) {
  Vector components(layout.partition); // from 1
  for (unsigned int row = 0; row < layout.fields[displacement_field].end; ++row)
    components.local_element(row) = 1 + row % dimension;
  const WithGhosts all(components);
  for (unsigned int dof = 0; dof < layout.prescribed.size(); ++dof) {
    if (all.values()[dof] == 1)
      first_dofs.push_back(dof);
    of_dofs.push_back(all.values()[dof] > 0 ? size() - 1 : no_index);
  }
  for (const unsigned int dof : first_dofs) {
    const auto first = layout.prescribed.begin() + dof;
    is_free.push_back(std::find(first, first + dimension, false) != first + dimension);
  }
}

} // namespace tertium
