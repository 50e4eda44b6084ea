#include "simulation/load_steps/transition.h"

#include "base/text.h"

namespace tertium {

std::unique_ptr<Problem> pose_load_step(MeshedCase &given, unsigned int index,
                                        const BondingStates &bonding) {
  const LoadSteps &load_steps = given.input.load_steps;
  try {
    if (index != load_steps.present)
      collectively(given.space.communicator, [&] { given.input.enter_load_step(index); });
    return std::make_unique<Problem>(given, bonding);
  } catch (const InputError &error) {
    if (load_steps.all.size() == 1)
      throw;
    throw InputError(std::string(error.what()) + " That is in Load step " +
                     in_quotes(load_steps.all[index].name) + '.');
  }
}

void try_later_load_steps(MeshedCase &given, unsigned int index) {
  while (++index < given.input.load_steps.all.size())
    pose_load_step(given, index, {});
}

void go_to_next_load_step(MeshedCase &given, std::unique_ptr<Problem> &problem, RunState &state) {
  const SolvedGaps gaps = problem->system.meshed ? problem->system.meshed->solved() : SolvedGaps();
  std::vector<HistoryTable> variables = std::move(problem->system.history.tables);
  FrictionMemory friction = std::move(problem->system.friction.memory);
  problem.reset();
  const unsigned int next = given.input.load_steps.present + 1;
  for (const Bond &bond : given.input.model.bonds)
    if (bond.during.begins_in(next))
      state.load_step.bonding[bond.title] = state.history.states[0];
  problem = pose_load_step(given, next, state.load_step.bonding);

  ContactSystem &system = problem->system;
  SolutionHistory &history = state.history;
  for (Vector &x : history.states)
    copied_to(given.space.partition, x).swap(x);
  history.shortfall = 1;
  history.next_step = 0;
  history.smooth_substeps = 0;
  history.bounds.reset();
  system.history.tables = std::move(variables);
  system.friction.memory = std::move(friction);
  system.remember(state.load_step.memories);
  state.load_step.start_supports(system);
  system.start_from(history.states[0], gaps);
  system.set_instant(history.last_instant());
  state.load_step.select_fading(system, given.input.load_steps);
  state.load_step.let_forces_fade(system);
}

} // namespace tertium
