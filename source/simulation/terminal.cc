#include "simulation/terminal.h"

#include <boost/format.hpp>

#include <sys/resource.h>

#include <iostream>

namespace tertium {
namespace {

template <typename... Values>
std::string formatted(const char *pattern, const Values &...values) {
  return (boost::format(pattern) % ... % values).str();
}

/// The largest force component on any boundary, in each row.
std::vector<double> boundary_loads(const ResultTable &table, const Model &model) {
  std::vector<double> loads(table.rows.size());
  for (const Boundary &boundary : model.boundaries)
    for (unsigned int i = 0; i < model.dimension(); ++i) {
      const std::vector<double> forces = table.column(boundary.name + ".force_" + "xyz"[i]);
      for (std::size_t row = 0; row < loads.size(); ++row)
        loads[row] = std::max(loads[row], std::abs(forces[row]));
    }
  return loads;
}

} // namespace

Terminal::Terminal(const Setup &setup, MPI_Comm communicator)
    : communicator(communicator),
      prints(!setup.quiet && dealii::Utilities::MPI::this_mpi_process(communicator) == 0),
      verbose(setup.verbose) {}

void Terminal::line(const std::string &text) const {
  if (prints)
    std::cout << text << std::endl;
}

double Terminal::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void Terminal::connect(Progress &progress) const {
  progress.notice = [this](const std::string &text) { line("Notice: " + text); };
  if (verbose)
    progress.detail = [this](const std::string &text) { line("  " + text); };
}

void Terminal::describe(const ContactSystem &system) const {
  const Space &space = system.space;
  const Model &model = space.model;
  const auto first = system.layout().prescribed.begin();
  const auto n_free = dealii::Utilities::MPI::sum<unsigned int>(
      std::count(first, first + space.partition->locally_owned_size(), false), communicator);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(communicator);
  line(formatted("Tertium %s on %u rank%s", TERTIUM_VERSION, n_ranks, n_ranks > 1 ? "s" : ""));
  line(formatted("%uD, %s: %u cells of degree %u, %u free unknowns", space.dimension,
                 model.transient ? "transient conduction"
                 : model.thermal ? "steady conduction"
                                 : "isothermal",
                 model.mesh.cells.size() << (space.dimension * model.refinements), model.degree,
                 n_free));
  for (const Domain &domain : model.domains)
    if (domain.is_medium())
      line(formatted("Third medium %s: Stiffness = %.6g, Coupling modulus = %.6g, Gradient modulus "
                     "= %.6g",
                     domain.name, domain.stiffness, domain.moduli.coupling,
                     domain.moduli.gradient));
}

void Terminal::step(const RunState &state, const Case &input, bool is_reported) const {
  const History &history = state.history;
  const std::string name =
      is_reported ? formatted("Step %u", state.table.rows.size()) : "  substep";
  line(formatted("%-10s t = %-11.6g %3.0f%%  %5u iterations  %7.1f s", name, history.time,
                 100 * history.time / input.model.end_time, state.newton_iterations, seconds()));
}

void Terminal::assess_media(const RunState &state, const Model &model) const {
  for (const Domain &domain : model.domains) {
    if (!domain.is_medium())
      continue;

    // Before contact the medium carries all of a negligible load, so the heaviest state counts.
    const std::vector<double> shares = state.table.column(domain.name + ".open_share");
    const std::vector<double> forces = state.table.column(domain.name + ".open_force");
    std::vector<double> loads = boundary_loads(state.table, model);
    for (std::size_t row = 0; row < loads.size(); ++row)
      if (shares[row] > 0)
        loads[row] = forces[row] / shares[row];
    const std::size_t heaviest = std::max_element(loads.begin(), loads.end()) - loads.begin();
    const std::string fact =
        formatted("Third medium %s carries %.2f%% of the load where its gap is open (step %u).",
                  domain.name, 100 * shares[heaviest], heaviest + 1);
    line(shares[heaviest] > 0.01
             ? "Warning: " + fact +
                   " If that matters, lower its Stiffness, Coupling modulus and Gradient modulus."
             : fact);

    const std::vector<double> gaps = state.table.column(domain.name + ".min_gap");
    if (const double least = *std::min_element(gaps.begin(), gaps.end()); least < 0)
      line(formatted("Notice: the surfaces of Third medium %s overlap by up to %.3g between its "
                     "quadrature points. %s",
                     domain.name, -least,
                     domain.lobatto ? "Smaller cells there reduce that."
                                    : "'Quadrature = lobatto' reduces that."));
  }
}

void Terminal::summary(const RunState &state, const Progress &progress,
                       const std::string &method) const {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const double kibibytes =
      dealii::Utilities::MPI::sum(static_cast<double>(usage.ru_maxrss), communicator);
  line(formatted("\n%u substeps, %u cutbacks, %u Newton iterations, %u Krylov iterations (%s)",
                 state.history.substeps, state.history.cutbacks, state.newton_iterations,
                 state.krylov_iterations, method));
  line(formatted("\n%-24s %8s %10s", "Timing", "calls", "seconds"));
  for (const auto &[name, account] : progress.accounts)
    line(formatted("%-24s %8u %10.3f", name, account.calls, account.seconds));
  line(formatted("%-24s %8s %10.3f", "Total", "", seconds()));
  line(formatted("Peak memory over all ranks: %.0f MB", kibibytes * 1024 / 1e6));
}

} // namespace tertium
