#pragma once

#include "discretization/geometry.h"
#include "solver/nonlinear/nonlinear_system.h"

namespace tertium {

/// Takes nodal values to the points of one cell, and point terms back to its nodes. The work is
/// vectorized over the shape functions, so laws stay scalar. Buffers are kept from cell to cell.
class CellKernel {
public:
  explicit CellKernel(const Space &space) : space(space) {}

  /// @p geometry has an entry for each point of @p table.
  void reinit(const Cell &cell, const ShapeTable &table, const PointGeometry *geometry,
              bool with_hessian);

  /// Computes the variables at all points from the owned and ghost values @p state.
  void interpolate(const double *state);

  /// The variables at a point, and zeroed room for the derivatives asked for.
  PointTerms terms(unsigned int point, bool with_flux, bool with_tangent);

  /// The same, with what has been added so far.
  PointTerms open_terms(unsigned int point, bool with_flux, bool with_tangent);

  /// Grad u at a point, with the hoop strain, after interpolate().
  Matrix3 displacement_gradient(unsigned int point) const;

  /// Changes the variables at a point by a @p change of that.
  void add_to_gradient(unsigned int point, const Matrix3 &change);

  void integrate_residual();

  /// Adds that to the owned rows of @p sum.
  void add_residual(Residual &sum) const;

  /// It leaves out the blocks of fields that the model does not solve for. With a @p material whose
  /// tangent is known to be symmetric, half of the blocks of u and p are copied from the others.
  void integrate_tangent(const Material &material);

  /// The length of a vector with an entry for u and θ at each node, by component.
  std::size_t nodal_size() const { return std::size_t{space.dimension + 1} * width; }

  /// Sets such a vector to the derivative of a function of F and θ at a point.
  void differentiate(unsigned int point, const Matrix3 &by_deformation, double by_temperature,
                     double *nodal) const;

  /// Adds to such a vector the derivative of a function of the variables at a point.
  void add_derivatives(unsigned int point, const double *by_variables, double *nodal) const;

  /// Adds the outer product of two such vectors to the tangent.
  void add_to_tangent(const double *rows, const double *columns);

  /// Replaces the residual by the tangent's block of u times the displacement in @p direction.
  void multiply_tangent(const double *direction);

  /// One value for each node.
  const double *residual(unsigned int component) const {
    return &cell_residual[std::size_t{component} * width];
  }

  /// One value for each column node.
  const double *tangent(unsigned int row_component, unsigned int column_component,
                        unsigned int row_node) const {
    return &cell_tangent[block_start(row_component, column_component) +
                         std::size_t{row_node} * width];
  }

private:
  std::size_t block_start(unsigned int row_component, unsigned int column_component) const {
    return (std::size_t{row_component} * cell->n_components + column_component) * width * width;
  }
  std::size_t n_variables() const { return std::size_t{cell->n_components} * n_slots; }
  void map_hessians(const ShapeTable &table);
  void integrate_block(unsigned int row_component, Range row_slots, unsigned int column_component,
                       Range column_slots);

  const Space &space;
  const Cell *cell = nullptr;
  const PointGeometry *geometry = nullptr;
  unsigned int n_points = 0;
  unsigned int n_slots = 0;
  unsigned int width = 0;

  std::vector<double> basis; // by point, slot and node
  std::vector<double> variables, fluxes, tangents;
  std::vector<double> half_product, cell_residual, cell_tangent;
};

} // namespace tertium
