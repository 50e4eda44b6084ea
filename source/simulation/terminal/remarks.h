#pragma once

#include "check/state_check.h"
#include "simulation/run_state.h"

namespace tertium {

using Messages = std::vector<Message>;

/// The size and the kind of the problem, and its media. Collective.
Messages describe_system(const ContactSystem &system);

/// Of the media that show in the state just reported, which @p assessment belongs to.
Messages warn_of_media(const RunState &state, const Model &model, const Assessment &assessment);

/// Their last moduli and their greatest errors.
Messages sum_up_media(const RunState &state, const ContactSystem &system);

/// What the checks of a run's states have found so far.
class FindingsLog {
public:
  /// Takes the @p findings of the state just reported, and returns the warnings that are new.
  Messages add(const Findings &findings, RunState &state, const Model &model);

  std::string sum_up() const;

private:
  std::set<std::string> subjects;
  Columns worst; // NaN where a balance has never applied
};

} // namespace tertium
