#include "solver/vector.h"

#include <tertium/base/errors.h>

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

Mail<GlobalDof> sent_to_owners(const Partition &partition, const std::vector<GlobalDof> &dofs) {
  const Owners owners(partition);
  Mail<GlobalDof> outgoing;
  for (const GlobalDof dof : dofs)
    outgoing[owners.of(dof)].push_back(dof);
  return exchange_items(partition->get_mpi_communicator(), outgoing);
}

Partition with_other_ghosts(const Partition &partition, std::vector<GlobalDof> dofs) {
  dofs.erase(std::remove_if(dofs.begin(), dofs.end(),
                            [&](GlobalDof dof) { return partition->in_local_range(dof); }),
             dofs.end());
  std::sort(dofs.begin(), dofs.end());
  dealii::IndexSet ghosts(partition->size());
  ghosts.add_indices(dofs.begin(), std::unique(dofs.begin(), dofs.end()));
  return std::make_shared<dealii::Utilities::MPI::Partitioner>(
      partition->locally_owned_range(), ghosts, partition->get_mpi_communicator());
}

Vector copied_to(const Partition &partition, const Vector &values) {
  Vector copy(partition);
  AssertDimension(copy.locally_owned_size(), values.locally_owned_size());
  std::copy(values.begin(), values.end(), copy.begin());
  return copy;
}

Vector ghosted_on(const Partition &partition, const Vector &values) {
  Vector copy = copied_to(partition, values);
  copy.update_ghost_values();
  return copy;
}

void add_to_owners(Vector &sums, Vector &total) {
  AssertDimension(sums.locally_owned_size(), total.locally_owned_size());
  sums.compress(dealii::VectorOperation::add);
  std::transform(sums.begin(), sums.end(), total.begin(), total.begin(), std::plus<>());
}

unsigned int local_index(const Partition &partition, GlobalDof dof) {
  return partition->in_local_range(dof) || partition->is_ghost_entry(dof)
             ? partition->global_to_local(dof)
             : no_index;
}

std::vector<int> number_consecutively(const Partition &partition,
                                      const std::vector<unsigned int> &rows) {
  if (dealii::Utilities::MPI::sum(rows.size(), partition->get_mpi_communicator()) >
      std::numeric_limits<int>::max())
    throw RunError("A block of the equations has over 2^31 unknowns, which Trilinos and MUMPS "
                   "cannot number. Use 'Linear solver = amg', or a coarser mesh.");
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
