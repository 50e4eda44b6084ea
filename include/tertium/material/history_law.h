#pragma once

#include <tertium/material/solid_law.h>

#include <deal.II/base/array_view.h>

#include <string>
#include <vector>

namespace tertium {

/// A quantity that is kept at each quadrature point from one substep to the next.
struct HistoryVariable {
  /// That of its array in the output: letters, digits and underscores.
  std::string name;

  /// Its entries at t = 0. Three make a vector in the output, and nine a tensor, row by row.
  std::vector<double> initial{0.0};
};

/// The entries of all history variables at one point, in the order of their declaration.
struct PointHistory {
  /// At the end of the last substep that was accepted.
  dealii::ArrayView<const double> committed;

  /// Starts as a copy of #committed in every call. What it holds at the solution is committed if
  /// the substep is accepted, and forgotten if it is cut.
  dealii::ArrayView<double> trial;

  /// The length of the substep. It is 0 for the undeformed state at t = 0, which gives the moduli.
  double time_step = 0;
};

/// The law of a solid that remembers its past, selected by `Model`. Register it as a SolidLaw.
class HistoryLaw : public SolidLaw {
public:
  /// What it keeps at each point.
  virtual std::vector<HistoryVariable> history_variables() const = 0;

  /// Sets the trial history, and overwrites @p response with the stress at the end of the substep
  /// and its consistent tangent.
  virtual void update(const dealii::Tensor<2, 3> &F, double temperature,
                      const PointHistory &history, SolidResponse &response) const = 0;

  /// Whether the tangent has the major symmetry, which halves the solver's work.
  virtual bool is_symmetric() const = 0;

  /// Whether incremental_energy() is implemented. Without it, steps are judged by their work.
  virtual bool has_energy() const { return false; }

  /// The function of F whose derivative is the stress of update(), per unit reference volume.
  virtual double incremental_energy(const dealii::Tensor<2, 3> &F, double temperature,
                                    const PointHistory &history) const;

  /// incremental_energy() with the initial history.
  double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const final;

  /// update() with the initial history.
  void respond(const dealii::Tensor<2, 3> &F, double temperature,
               SolidResponse &response) const final;
};

} // namespace tertium
