#pragma once

#include "contact/contact_system.h"
#include "contact/estimate/medium_error.h"
#include "solver/progress.h"

namespace tertium {

struct ContactKeys : Plugin {
  explicit ContactKeys(Model &model) : model(model) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;

  Model &model;
};

/// What the choice of the media's moduli goes on from.
struct TuningHistory {
  Tuning present;        ///< That of the last solution.
  Tuning next;           ///< What the next substep starts with.
  Tuning limits;         ///< The lowest moduli that are worth trying. May be empty.
  double peak_force = 0; ///< As in Assessment.
};

/// Keeps the moduli that the user left out from substep to substep, and raises them where a solve
/// needs that. It solves nothing itself. Every call is collective.
class ModulusChoice {
public:
  /// @p history belongs to the last solution, and is kept so.
  ModulusChoice(ContactSystem &system, Progress &progress, TuningHistory &history);

  bool has_chosen_moduli() const;

  /// Whether the next substep would start with other moduli than the last solution has.
  bool plans_change() const { return !has_begun && history.next != history.present; }

  /// Has it start with the same ones.
  void drop_plan() { history.next = history.present; }

  /// Sets those that a substep starts with, unless an earlier attempt at it has.
  void begin();

  /// What follow_pressures() keeps within one solve.
  struct Trail {
    std::vector<Tuning> tried; ///< It goes back to none of them.
    double force = 0;          ///< Across the gaps, when the solids last had this elastic work.
    double work = 0;
  };

  /// Until a force is known, gives each meshed medium the γ that suits the pressures of the
  /// iterate @p x.
  void follow_pressures(const Vector &x, Trail &trail);

  /// How many shifted iterations to bear before stabilize() makes the media firmer.
  unsigned int patience() const;
  void stabilize();

  /// Eases the media after a substep has failed.
  void retreat();

  /// Ends a substep. With its @p assessment, the next one may start with higher moduli.
  void commit(const std::optional<Assessment> &assessment, bool is_reported);

  /// The system's tuning, with `change(tuning, domain)` in the place of each medium's.
  template <typename Change>
  Tuning changed(const Change &change) const {
    Tuning tuning = system.tuning();
    for (const auto &entry : system.media)
      tuning[entry.first] = change(tuning[entry.first], entry.first);
    return tuning;
  }

  TuningHistory &history;
  Tuning limits; ///< Of the substep under way.

private:
  ContactSystem &system;
  const Model &model;
  Progress &progress;
  bool has_begun = false;
};

} // namespace tertium
