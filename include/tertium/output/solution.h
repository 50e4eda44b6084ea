#pragma once

#include <deal.II/base/mpi.h>
#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace dealii {
template <int dim, int spacedim>
class DoFHandler;
}

namespace tertium {

/// The solution at one material point. Tensors have three dimensions in 2D too.
struct PointValues {
  dealii::Point<3> position;                 ///< In the undeformed mesh.
  dealii::Tensor<1, 3> displacement;         ///< u.
  double temperature = 0;                    ///< θ.
  dealii::Tensor<2, 3> deformation_gradient; ///< F.
  dealii::Tensor<2, 3> cauchy_stress;        ///< Without a medium's regularization.
  dealii::Tensor<1, 3> heat_flux;            ///< Per unit of deformed area.
  unsigned int domain = 0;                   ///< Index into Solution::domain_names().
  bool in_medium = false;                    ///< False in a solid.

  /// The von Mises equivalent of the Cauchy stress.
  double von_mises_stress() const;
};

class ContactSystem;
struct LooseCell;

template <int dim>
class Discretization;

/// A view of a converged state. It is valid until the simulation goes on.
class Solution {
public:
  /// The type of vector().
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  /// Tertium makes these.
  Solution(ContactSystem &system, const Vector &state, double time);

  /// Keeps the values on ghost cells, which a copy of a vector would lose.
  Solution(const Solution &other);

  /// 2 or 3.
  unsigned int dimension() const;

  /// The load parameter t.
  double time() const { return state_time; }

  /// The ranks that share the mesh.
  MPI_Comm communicator() const;

  /// The NAME of each `Solid` section, then of each `Third medium` section.
  std::vector<std::string> domain_names() const;

  /// The values at a point of the undeformed mesh; on an interface, the solid's. All ranks call
  /// this together. Throws InputError if the point lies outside.
  PointValues at(const dealii::Point<3> &point) const;

  /// Calls @p visit for each quadrature point that this rank owns, with the undeformed volume that
  /// it stands for.
  void for_each_point(const std::function<void(const PointValues &, double volume)> &visit) const;

  /// The entries of a history variable, at the quadrature point next to @p point. All ranks call
  /// this together. Throws InputError if no such variable is kept there.
  std::vector<double> history(const std::string &name, const dealii::Point<3> &point) const;

  /// The mesh, mapping, elements and constraints. @p dim must equal dimension().
  template <int dim>
  const Discretization<dim> &discretization() const;

  /// The hp DoFHandler; its components are u, θ and the p_i. @p dim must equal dimension().
  template <int dim>
  const dealii::DoFHandler<dim, dim> &dof_handler() const;

  /// The unknowns of dof_handler(), with values on ghost cells.
  const Vector &vector() const { return values; }

private:
  ContactSystem &system;
  Vector values;
  double state_time;
  std::shared_ptr<const std::vector<LooseCell>> loose_cells; // outside the triangulation
};

} // namespace tertium
