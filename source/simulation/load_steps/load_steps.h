#pragma once

#include "model/reading/equations.h"
#include "solver/stepping/step_settings.h"

namespace tertium {

/// A `Load step` section. What it leaves out is as in `Loading`.
struct LoadStep : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  std::string name; ///< Empty for the one of a case that has no such sections.
  StepSettings loading;
  EquationKeys equations;
  double duration = 1;
  std::optional<bool> ramp;
  bool fades = true;
  std::vector<double> times;
};

/// Makes a model that of one load step after another. So nothing else need know of the others.
class LoadSteps {
public:
  /// With the @p loading and @p equations of the `Loading` section.
  void read(const Section &root, const StepSettings &loading, const EquationKeys &equations);

  /// Those that suit all load steps.
  EquationKeys common_equations() const;

  /// Takes note of all that acts in any load step. Call it once the @p model is complete.
  void keep(const Model &model);

  /// Leaves in the @p model what acts in one load step, and returns what that asks of its substeps.
  /// Sets the @p warnings to those of loads that they cannot follow.
  StepSettings enter(unsigned int index, Model &model, std::vector<std::string> &warnings);

  bool are_given() const { return !all.front().name.empty(); }
  bool has_next() const { return present + 1 < all.size(); }
  bool have_inertia() const { return first_with_inertia() < all.size(); }
  double end_time() const { return all.back().loading.end_time; }

  /// The reported states up to a @p time, with the share of the next. They measure the work better
  /// than t does, since load steps may differ widely in their durations.
  double states_until(double time) const;

  std::vector<LoadStep> all; ///< At least one.
  unsigned int present = 0;

private:
  unsigned int first_with_inertia() const;
  void select_conditions(Model &model) const;
  void select_conduction(Model &model) const;
  void select_strains(Model &model) const;
  StepSettings::Onset onset_in(const Model &model) const;

  // As the file has them.
  std::vector<Boundary> boundaries;
  std::vector<bool> conducts; // by domain
  bool stores_heat = false;
};

} // namespace tertium
