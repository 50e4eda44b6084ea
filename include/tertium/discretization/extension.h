#pragma once

#include <tertium/base/plugin.h>
#include <tertium/discretization/signals.h>
#include <tertium/material/history_law.h>

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/vector.h>

namespace tertium {

/// A plugin that works on the discretization, selected by `Model` in an `Extension NAME` section.
/// Derive from CellTerm or FaceTerm to add to the equations.
template <int dim>
class Extension : public Plugin {
public:
  /// Called once, after the parameters are read.
  virtual void connect(Signals<dim> & /*signals*/) {}

  /// Adds constraints, as they are at @p time, for unknowns of this rank's owned or ghost cells.
  /// Only their inhomogeneities may change with time, and none may tie θ to another field. It must
  /// not communicate.
  virtual void constrain(const Discretization<dim> & /*discretization*/, double /*time*/,
                         dealii::AffineConstraints<double> & /*constraints*/) const {}

  /// Whether it puts heat in or constrains θ, which makes an isothermal case a thermal one.
  virtual bool is_thermal() const { return false; }
};

/// What a term reads and adds on one cell or face. The results arrive zeroed, with an entry for
/// each unknown of the cell.
struct LocalTerms {
  const Solution::Vector &solution; ///< The present iterate, with ghost values.
  const Solution::Vector &previous; ///< The solution at the start of the substep.
  double time = 0;                  ///< At the end of the substep.
  double time_step = 0;             ///< Its length; 0 before the first one.
  bool wants_tangent = false;       ///< If false, #tangent may be left alone.

  /// For each quadrature point, if the term has history variables.
  std::vector<PointHistory> history;

  /// The term of the weak form, with the sign of ∫ P : Grad δu. So a load counts negative.
  dealii::Vector<double> residual;

  /// The derivative of #residual by the unknowns.
  dealii::FullMatrix<double> tangent;

  /// The energy whose derivative is the part of #residual that belongs to u and the p_i.
  double energy = 0;

  /// For each quadrature point, what JxW is to be multiplied by: 2πx in an axisymmetric model, and
  /// else the `Thickness`, which is 1 by default.
  std::vector<double> depths{};
};

/// What cell and face terms share.
template <int dim>
class Term : public Extension<dim> {
public:
  /// Whether it sets LocalTerms::energy. Without one, steps are judged by their work.
  virtual bool has_energy() const = 0;

  /// Whether its tangent is symmetric among u and the p_i, and among the temperatures. If not, the
  /// solver factorizes by LU. The coupling between the two groups never needs to be.
  virtual bool is_symmetric() const = 0;

  /// Whether it heeds LocalTerms::depths. If not, a case in which they are not 1 is refused.
  virtual bool uses_depths() const { return false; }

  /// What it needs of FEValues.
  virtual dealii::UpdateFlags update_flags() const {
    return dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points |
           dealii::update_JxW_values;
  }

  /// What it keeps at each of its quadrature points.
  virtual std::vector<HistoryVariable> history_variables() const { return {}; }
};

/// An integral over the undeformed cells of its section's `Regions`.
template <int dim>
class CellTerm : public Term<dim> {
public:
  /// Called for owned and ghost cells, with Gauss points. It must not communicate.
  virtual void assemble(const dealii::FEValues<dim> &fe_values, LocalTerms &local) const = 0;
};

/// An integral over the undeformed faces that its section's `Faces` and `Where` select.
template <int dim>
class FaceTerm : public Term<dim> {
public:
  /// Called for the faces of owned and ghost cells, with Gauss points. It must not communicate.
  virtual void assemble(const dealii::FEFaceValues<dim> &fe_values, LocalTerms &local) const = 0;
};

} // namespace tertium

/// Registers the class template @p Class, which derives from Extension, for 2D and 3D.
#define TERTIUM_REGISTER_EXTENSION(Class, name, description)                                       \
  using Class##_in_2d = Class<2>; /* NOLINT(bugprone-macro-parentheses) */                         \
  using Class##_in_3d = Class<3>; /* NOLINT(bugprone-macro-parentheses) */                         \
  TERTIUM_REGISTER(::tertium::Extension<2>, Class##_in_2d, name, description);                     \
  TERTIUM_REGISTER(::tertium::Extension<3>, Class##_in_3d, name, description)
