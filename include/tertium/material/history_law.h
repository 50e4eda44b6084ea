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

  /// Whether it appears in the output and in the columns of probes. Checkpoints keep it either way.
  bool is_written = true;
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

/// The heat that a law makes in one substep, per unit reference volume.
struct DissipatedHeat {
  double amount = 0;                   ///< Positive warms the solid.
  dealii::Tensor<2, 3> by_deformation; ///< Its derivative by F.
  double by_temperature = 0;           ///< Its derivative by θ.
};

/// Two works per unit reference volume. A substep is cut if the integral of the first is more than
/// `History tolerance` times that of the second.
struct StepError {
  double error = 0; ///< What shorter substeps would change.
  double size = 0;  ///< What that is held against.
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

  /// Whether it flows at constant volume, so that its cells are locking-free by default.
  virtual bool is_plastic() const { return false; }

  /// Whether heat() is implemented. It is called in transient conduction only.
  virtual bool makes_heat() const { return false; }

  /// Called after update(), with the same arguments and the trial history that it has set.
  virtual DissipatedHeat heat(const dealii::Tensor<2, 3> & /*F*/, double /*temperature*/,
                              const PointHistory & /*history*/) const {
    return {};
  }

  /// The error of going from the committed history to the trial one in a single substep.
  virtual StepError step_error(const PointHistory & /*history*/) const { return {}; }

  /// incremental_energy() with the initial history.
  double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const final;

  /// update() with the initial history.
  void respond(const dealii::Tensor<2, 3> &F, double temperature,
               SolidResponse &response) const final;
};

} // namespace tertium
