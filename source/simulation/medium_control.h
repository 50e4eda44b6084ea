#pragma once

#include "output/medium_error.h"
#include "simulation/run_state.h"

namespace tertium {

struct MediumControlKeys : Plugin {
  explicit MediumControlKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Model &model;
};

/// Chooses the moduli that the user left out: as high as the `Contact tolerance` allows.
class MediumControl : public Tuner {
public:
  /// @p history belongs to the last settled substep, and is kept so.
  MediumControl(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                Progress &progress, TuningHistory &history);

  bool plans_change() const override { return !has_begun && history.next != history.present; }
  void drop_plan() override { history.next = history.present; }
  Newton::Accuracy begin(bool is_first_substep) override;
  unsigned int patience() const override;
  void stabilize() override;
  void retreat() override;
  double path_error(const Substep &substep) override;
  bool starts_easy() const override;
  bool settle(Substep &substep) override;
  bool accept(Substep &substep) override;

  /// Adds an error from outside to the assessment of the settled substep.
  void add_meshing_error(unsigned int medium, double error, const Point3 &place);

  /// What belongs to the substep under way, and goes on to the control of the next meshing.
  struct Underway {
    bool has_begun = false;
    Tuning limits;
    unsigned int firmings = 0;
  };
  Underway underway() const { return {has_begun, limits, firmings}; }
  void go_on_with(const Underway &earlier);

  /// Of the last settled substep, if that was a reported one.
  const Assessment &assessment() const { return last; }

private:
  /// A solution of the present substep.
  struct Trial {
    Tuning tuning;
    Vector solution;
    Assessment assessment;
    double error() const;
    std::size_t n_touching() const;
  };

  /// Lowers γ no further where a small error has stopped falling, as at a contact that only just
  /// holds.
  void stop_stalled(const Trial &before, const Trial &softer);

  bool has_passed_through(const Substep &substep) const;

  /// Whether surfaces have changed sides within the substep. A shorter one shows how.
  bool has_leapt(Substep &substep) const;

  /// The system's tuning, with `change(tuning, domain)` in the place of each medium's.
  template <typename Change>
  Tuning changed(const Change &change) const;

  bool has_chosen_moduli() const;
  bool has_loose_part() const;
  Trial assess(const Substep &substep);
  std::optional<Trial> search(Substep &substep);
  bool guard_against_overlap(const Trial &trial);

  /// A medium on the verge of buckling is very sensitive to its regularization, and it is a higher
  /// one that mends that. False if there is no such medium.
  bool start_over_firmer(const Trial &best);

  bool soften(Substep &substep, const Trial &trial, const Tuning &softer);
  void back_off(const Trial &solved, const Tuning &failed);
  void commit(const Tuning &next);

  ContactSystem &system;
  const Model &model;
  LinearSolver &solver;
  const Bodies &solids;
  Progress &progress;
  TuningHistory &history;
  Assessment last;

  std::optional<Assessment> settled; // None if the substep needs none.
  bool is_judged = false;

  // As in Underway.
  bool has_begun = false;
  Tuning limits;
  unsigned int firmings = 0;
};

} // namespace tertium
