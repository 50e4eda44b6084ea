#include "deck/deck_job.h"

#include <tertium/discretization/signals.h>

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "deck/reading/deck_reader.h"
#include "output/atomic_file.h"
#include "simulation/simulation_access.h"

#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <cstring>

namespace tertium {
namespace {

/// Here a bad element is still known by its line.
void check_deck_mesh(const Deck &deck, const std::filesystem::path &file) {
  FileMesh mesh = assemble_inp(deck.mesh.model);
  complete_mesh(mesh, file);
  if (mesh.facts.numbering.empty())
    deck.refusals.add({file.string()}, "two elements on the same nodes");
}

std::filesystem::path make_scratch_folder(const std::filesystem::path &parent) {
  std::string name = (parent / ".tertium-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr)
    throw RunError("Cannot make a folder in " + parent.string() + ": " + std::strerror(errno) +
                   '.');
  return name;
}

double largest_displacement(const Space &space, const Vector &x) {
  double largest = 0;
  for (const Node &node : space.nodes)
    if (space.owns(node))
      largest = std::max(largest, vector_at(space, node, x).norm());
  return dealii::Utilities::MPI::max(largest, space.communicator);
}

} // namespace

DeckJob::DeckJob(const CommandLine &command) : command(command) {
  on_first_rank(MPI_COMM_WORLD, [&] {
    if (command.is_in_calculix_place && command.action == CommandLine::Action::solve)
      JobFiles::remove(command.file);
    deck = read_deck(command.file, refusals);
    if (!deck->steps.empty())
      refusals.attempt([&] {
        translation.emplace(*deck, plain_name(command.file.stem().string()));
        check_deck_mesh(*deck, command.file);
      });
    refusals.raise_any();
  });
}

DeckJob::~DeckJob() {
  std::error_code ignored;
  if (!scratch.empty())
    std::filesystem::remove_all(scratch, ignored);
}

std::filesystem::path DeckJob::convert() const {
  const std::filesystem::path folder =
      command.output.empty() ? command.file.parent_path() : command.output;
  const std::string name = command.file.stem().string() + ".prm";
  on_first_rank(MPI_COMM_WORLD, [&] {
    std::string opening =
        "# Converted by Tertium from " + single_spaced(command.file.filename().string()) + ".\n";
    for (const std::string &notice : deck->notices)
      opening += "# " + single_spaced(notice) + '\n';
    std::map<std::string, std::string> texts = translation->text.files();
    texts[name] = opening + translation->text.parameters(true);
    for (const auto &[own, text] : texts)
      if (std::error_code ignored;
          std::filesystem::exists(folder / own, ignored) &&
          read_bytes(folder / own, std::numeric_limits<std::uintmax_t>::max()) != text)
        throw InputError({(folder / own).string()},
                         "This file is in the way, and --convert replaces "
                         "none. Remove it, or give a folder with --output.");
    make_folder(std::filesystem::absolute(folder / name).parent_path());
    for (const auto &[own, text] : texts)
      write_atomically(folder / own, text);
  });
  return folder / name;
}

void DeckJob::prepare(Setup &setup) {
  std::string text, folder;
  on_first_rank(MPI_COMM_WORLD, [&] {
    if (command.action == CommandLine::Action::validate)
      scratch = make_scratch_folder(std::filesystem::temp_directory_path());
    else if (setup.output.empty())
      scratch = make_scratch_folder(std::filesystem::absolute(command.file).parent_path());
    folder = scratch.empty() ? setup.output / "deck" : scratch;
    make_folder(folder);
    for (const auto &[name, contents] : translation->text.files())
      write_atomically(std::filesystem::path(folder) / name, contents);
    text = translation->text.parameters(false);
  });
  copy_from_first_rank(MPI_COMM_WORLD, text, folder);
  setup.parameter_text = std::move(text);
  setup.parameter_file = folder / command.file.filename();
}

void DeckJob::follow(Simulation &simulation) {
  std::vector<std::string> notices;
  on_first_rank(MPI_COMM_WORLD, [&] {
    notices = deck->notices;
    verdict.emplace(*translation);
    if (command.is_in_calculix_place && command.action == CommandLine::Action::solve)
      files.emplace(command.file, *translation);
  });
  for (const std::string &notice : notices)
    SimulationAccess::say(simulation, {Message::notice, notice});
  const auto slot = [this, &simulation](const Solution &solution) {
    after_state(simulation, solution);
  };
  if (SimulationAccess::system(simulation).space.dimension == 2)
    simulation.signals<2>().after_state.connect(slot);
  else
    simulation.signals<3>().after_state.connect(slot);
}

void DeckJob::after_state(Simulation &simulation, const Solution &solution) {
  ContactSystem &system = SimulationAccess::system(simulation);
  const MPI_Comm communicator = system.space.communicator;
  const std::vector<std::string> names = simulation.columns();
  const auto column = [&](const std::string &name) {
    const bool exists = std::find(names.begin(), names.end(), name) != names.end();
    return exists ? simulation.results(name).back() : 0;
  };
  const std::vector<double> iterations = simulation.results("iterations");
  const unsigned int step = SimulationAccess::load_step(simulation);
  increment = {step,
               step == increment.step ? increment.in_step + 1 : 1,
               increment.in_all + 1,
               solution.time(),
               solution.time() - increment.time,
               static_cast<unsigned int>(iterations.back() -
                                         (iterations.size() > 1 ? iterations.end()[-2] : 0))};

  const Vector x = copied_to(system.space.partition, solution.vector());
  const double motion = largest_displacement(system.space, x);
  std::vector<std::string> warnings;
  DeckState::Wanted wanted;
  on_first_rank(communicator, [&] {
    if (step >= deck->steps.size())
      throw InputError("--set cannot add a load step to a deck. Use --convert first.");
    verdict->add(step, motion, column);
    if (solution.time() == system.space.model.end_time)
      warnings = verdict->judge(step);
    if (files)
      wanted = files->wanted_in(step);
  });
  for (const std::string &warning : warnings)
    SimulationAccess::say(simulation, {Message::warning, warning});
  if (!command.is_in_calculix_place)
    return;
  DeckState state(system, x, wanted);
  on_first_rank(communicator, [&] {
    state.add_outside_nodes(*translation, step, column);
    files->add(increment, state, column);
  });
}

} // namespace tertium
