#pragma once

#include "base/command_line.h"
#include "deck/results/deck_verdict.h"
#include "deck/results/job_files.h"

#include <tertium/simulation/simulation.h>

namespace tertium {

/// What the program does with a deck. Rank 0 translates it, and all ranks solve that as they would
/// any parameter file. Every call is collective, and throws as a Simulation does.
class DeckJob {
public:
  explicit DeckJob(const CommandLine &command);
  ~DeckJob();
  DeckJob(const DeckJob &) = delete;
  DeckJob &operator=(const DeckJob &) = delete;

  /// Writes the parameter file and the files that it names. Returns the first.
  std::filesystem::path convert() const;

  /// Gives the @p setup its parameters. Their files go into its output folder, if it will have one.
  void prepare(Setup &setup);

  /// Has the @p simulation tell what the user should know, and write CalculiX's files if those are
  /// wanted.
  void follow(Simulation &simulation);

private:
  void after_state(Simulation &simulation, const Solution &solution);

  const CommandLine command;
  std::filesystem::path scratch; // a folder that goes with this
  Increment increment;

  // On rank 0.
  Refusals refusals;
  std::unique_ptr<Deck> deck;
  std::optional<Translation> translation;
  std::optional<DeckVerdict> verdict;
  std::optional<JobFiles> files;
};

} // namespace tertium
