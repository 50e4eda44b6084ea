#pragma once

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_values_extractors.h>
#include <deal.II/hp/mapping_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include <list>
#include <set>
#include <string>

namespace tertium {

template <int dim>
struct Grid;

/// deal.II's view of a case: all that code written with FEValues needs. It lasts as long as the
/// simulation, and describes its present mesh. What it returns is void after a rebuild, and only
/// then. The cells of a medium `Between` the parts are not among those of the triangulation.
template <int dim>
class Discretization {
public:
  /// Tertium makes these.
  Discretization() = default;
  Discretization(const Discretization &) = delete;
  Discretization &operator=(const Discretization &) = delete;

  /// The ranks that share the mesh.
  MPI_Comm communicator() const;

  /// This rank's owned and ghost cells. Take their geometry from mappings(), since the cells of a
  /// curved mesh file are straight here.
  const dealii::Triangulation<dim> &triangulation() const;

  /// The material ids of the `Solid` or `Third medium` section called @p name, or else of the
  /// regions in that list. Throws InputError if there are none, or other cells share them.
  std::set<dealii::types::material_id> material_ids(const std::string &name) const;

  /// The boundary ids of a list of face groups, as `Faces` takes it. Throws InputError like the
  /// above, and for a group inside the mesh.
  std::set<dealii::types::boundary_id> boundary_ids(const std::string &names) const;

  /// The undeformed geometry that Tertium computes on, for each active FE index.
  const dealii::hp::MappingCollection<dim> &mappings() const;

  /// The one mapping of a mesh whose cells all have one shape. Throws InputError for any other.
  const dealii::Mapping<dim> &mapping() const;

  /// The hp DoFHandler. Each of its elements is an FESystem of u, θ and the p_i.
  const dealii::DoFHandler<dim> &dof_handler() const;

  /// Picks u.
  static dealii::FEValuesExtractors::Vector displacement() {
    return dealii::FEValuesExtractors::Vector(0);
  }

  /// Picks θ.
  static dealii::FEValuesExtractors::Scalar temperature() {
    return dealii::FEValuesExtractors::Scalar(dim);
  }

  /// Picks p_i, counted from 0. It is zero outside the media.
  static dealii::FEValuesExtractors::Scalar auxiliary(unsigned int i) {
    return dealii::FEValuesExtractors::Scalar(dim + 1 + i);
  }

  /// How many p_i there are.
  unsigned int n_auxiliary_fields() const;

  /// All constraints at @p time, closed, for the unknowns of owned and ghost cells: prescribed
  /// values, hanging nodes and ties. All ranks call this together.
  dealii::AffineConstraints<double> constraints(double time) const;

  /// The same with all values zero, as for a Newton update.
  dealii::AffineConstraints<double> homogeneous_constraints() const;

private:
  friend struct Grid<dim>;

  const Grid<dim> &grid() const { return *grids.back(); }

  /// The newest counts. An older one lives on until that has been built and taken over its state.
  std::list<const Grid<dim> *> grids;
};

} // namespace tertium
