#include "solver/vector.h"

#include "base/collective.h"
#include "base/no_index.h"

namespace tertium {

Owners::Owners(const Partition &partition) : starts{0} {
  for (const unsigned int size : gather_items(partition->get_mpi_communicator(),
                                              std::vector{partition->locally_owned_size()}, true))
    starts.push_back(starts.back() + size);
}

unsigned int Owners::of(GlobalDof dof) const {
  return std::upper_bound(starts.begin(), starts.end(), dof) - starts.begin() - 1;
}

unsigned int local_index(const Partition &partition, GlobalDof dof) {
  return partition->in_local_range(dof) || partition->is_ghost_entry(dof)
             ? partition->global_to_local(dof)
             : no_index;
}

std::vector<int> number_consecutively(const Partition &partition,
                                      const std::vector<unsigned int> &rows) {
  const int count = static_cast<int>(rows.size());
  int end = 0;
  MPI_Scan(&count, &end, 1, MPI_INT, MPI_SUM, partition->get_mpi_communicator());
  Vector numbers(partition);
  numbers = -1;
  for (int k = 0; k < count; ++k)
    numbers.local_element(rows[k]) = end - count + k;
  numbers.update_ghost_values();
  return {numbers.begin(), numbers.end() + partition->n_ghost_indices()};
}

} // namespace tertium
