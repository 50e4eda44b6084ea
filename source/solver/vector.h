#pragma once

#include "base/parallel/collective.h"

#include <deal.II/base/mpi.h>
#include <deal.II/base/partitioner.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <memory>
#include <vector>

namespace tertium {

/// Owned entries followed by ghost entries, addressed with local_element().
using Vector = dealii::LinearAlgebra::distributed::Vector<double>;
using Partition = std::shared_ptr<const dealii::Utilities::MPI::Partitioner>;
using GlobalDof = dealii::types::global_dof_index;

/// The fields, in the order in which each rank stores them. The first two are in equilibrium
/// together while the third is held, which obeys a diffusion equation.
enum Field : unsigned int { displacement_field, auxiliary_field, temperature_field, n_fields };

constexpr std::array<Field, n_fields> all_fields{displacement_field, auxiliary_field,
                                                 temperature_field};

/// Consecutive local indices.
struct Range {
  unsigned int begin = 0;
  unsigned int end = 0;

  unsigned int size() const { return end - begin; }
  bool contains(unsigned int index) const { return index >= begin && index < end; }
};

/// Gives a vector its ghost values for as long as this object lives. Collective.
class WithGhosts {
public:
  explicit WithGhosts(const Vector &vector) : vector(vector) { vector.update_ghost_values(); }
  ~WithGhosts() { vector.zero_out_ghost_values(); }
  WithGhosts(const WithGhosts &) = delete;
  WithGhosts &operator=(const WithGhosts &) = delete;

  /// The owned and ghost values, by local index.
  const double *values() const { return vector.begin(); }

  const Vector &vector;
};

/// Which rank owns which unknown.
class Owners {
public:
  /// Collective.
  explicit Owners(const Partition &partition);

  unsigned int of(GlobalDof dof) const;
  GlobalDof first_of(unsigned int rank) const { return starts[rank]; }

private:
  std::vector<GlobalDof> starts;
};

/// Sends some @p dofs to their owners. Returns the owned ones that this rank gets, by their sender.
/// Collective.
Mail<GlobalDof> sent_to_owners(const Partition &partition, const std::vector<GlobalDof> &dofs);

/// The owned entries of @p partition, with those of @p dofs that are not among them as ghosts.
/// Collective.
Partition with_other_ghosts(const Partition &partition, std::vector<GlobalDof> dofs);

/// The owned entries of @p values on such a @p partition, with its ghost values. Collective.
Vector ghosted_on(const Partition &partition, const Vector &values);

/// The same without them.
Vector copied_to(const Partition &partition, const Vector &values);

/// Adds @p sums, whose ghost entries go to their owners, to the owned entries of @p total. The two
/// may have other ghosts. Collective.
void add_to_owners(Vector &sums, Vector &total);

/// The local index of an owned or ghost entry; no_index for any other.
unsigned int local_index(const Partition &partition, GlobalDof dof);

/// Numbers the owned entries @p rows from 0 on across all ranks. Returns the number for each owned
/// and ghost entry, or −1.
std::vector<int> number_consecutively(const Partition &partition,
                                      const std::vector<unsigned int> &rows);

} // namespace tertium
