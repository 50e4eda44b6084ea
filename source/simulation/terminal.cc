#include "simulation/terminal.h"

#include "base/text.h"
#include "contact/control/medium_verdict.h"

#include <boost/algorithm/string/join.hpp>

#include <sys/resource.h>

#include <iostream>

namespace tertium {

namespace {

/// An error above this earns a warning, whatever the moduli.
constexpr double warning_level = 0.02;

/// The estimate is good to this factor, so only beyond it is the tolerance surely missed.
constexpr double estimate_accuracy = 3;

} // namespace

Terminal::Terminal(const Setup &setup, MPI_Comm communicator)
    : communicator(communicator),
      prints(!setup.quiet && dealii::Utilities::MPI::this_mpi_process(communicator) == 0),
      verbose(setup.verbose) {}

void Terminal::line(const std::string &text) const {
  if (prints)
    std::cout << text << std::endl;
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
  const bool conducts = std::any_of(model.domains.begin(), model.domains.end(),
                                    [](const Domain &domain) { return domain.material.conducts; });
  line(formatted("%uD%s, %s%s: %u cells of degree %u, %u free unknowns", space.dimension,
                 model.is_axisymmetric()                         ? " axisymmetric"
                 : model.geometry == PlaneGeometry::plane_stress ? " plane stress"
                                                                 : "",
                 model.transient  ? "transient conduction"
                 : !model.thermal ? "isothermal"
                 : conducts       ? "steady conduction"
                                  : "given temperatures",
                 model.mechanical ? "" : " alone",
                 model.mesh.cells.size() << (space.dimension * model.refinements), model.degree,
                 n_free));
  for (const Domain &domain : model.domains)
    if (domain.material.is_locking_free)
      line(domain.title() + " has locking-free elements");
    else if (domain.is_medium() && model.mechanical)
      line(formatted(domain.chose_stiffness || domain.chose_regularization()
                         ? "Third medium %s starts with %s"
                         : "Third medium %s: %s",
                     domain.name, moduli_text(system.moduli(&domain - model.domains.data()))));
  for (const auto &[index, medium] : system.media)
    if (model.thermal && medium->is_resting() && medium->has_opposite_faces &&
        medium->domain.material.conductivity_law->needs_gap())
      line(formatted("Notice: the parts at Third medium %s start within %.2g of each other, so its "
                     "conductance acts there with no load.",
                     medium->domain.name, medium->least_gap));
}

void Terminal::step(const RunState &state, const Case &input, bool is_reported) const {
  const SolutionHistory &history = state.history;
  const std::string name =
      is_reported ? formatted("Step %u", state.table.rows.size()) : "  substep";
  line(formatted("%-10s t = %-11.6g %3.0f%%  %5u iterations  %7.1f s", name, history.time,
                 100 * history.time / input.load_steps.end_time(), state.newton_iterations,
                 seconds()));
}

void Terminal::warn_of_media(const RunState &state, const Model &model,
                             const Assessment &assessment) const {
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium())
      continue;

    const double tolerance = model.contact_tolerance;
    const double silent = domain.chose_stiffness
                              ? std::clamp(warning_level, tolerance, estimate_accuracy * tolerance)
                              : std::max(warning_level, tolerance);

    // Only a state that is clearly worse than those before it is worth another line.
    constexpr double clearly_worse = 2;
    double told = 0;
    bool is_news = false;
    for (const double error : state.table.column(domain.name + ".error")) {
      is_news = error > silent &&
                (error > clearly_worse * told || (error > warning_level && told <= warning_level));
      told = is_news ? error : told;
    }
    if (is_news)
      line(formatted("%s: Third medium %s causes an error of about %s in step %u. %s",
                     told > warning_level ? "Warning" : "Notice", domain.name, percentage(told),
                     state.table.rows.size(),
                     explain_error(model, index, assessment.media[index])));
  }
}

void Terminal::sum_up_media(const RunState &state, const ContactSystem &system) const {
  const Model &model = system.space.model;
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium())
      continue;
    std::vector<double> errors = state.table.column(domain.name + ".error");
    std::replace_if(
        errors.begin(), errors.end(), [](double error) { return std::isnan(error); }, 0);
    const auto worst = std::max_element(errors.begin(), errors.end());
    if (model.mechanical)
      line(formatted("Third medium %s ends with %s. Its error is at most %s (step %u).",
                     domain.name, moduli_text(system.moduli(index)), percentage(*worst),
                     worst - errors.begin() + 1));

    // Twice the greatest Closed fraction.
    constexpr double surely_open = 0.8;
    const std::vector<double> gaps = state.table.column(domain.name + ".min_gap");
    // Where no two faces are opposite, as between glued parts, there is no gap to speak of.
    const double least = *std::min_element(gaps.begin(), gaps.end());
    if (model.thermal && !model.radiates && domain.material.conductivity_law->needs_gap() &&
        std::isfinite(least) &&
        least >
            (system.medium(index).is_resting() ? 2 : surely_open) * system.medium(index).least_gap)
      line("Notice: the gap of Third medium " + domain.name +
           " is open in every reported state, so its contact conductance was never used there. "
           "Parts that rest on each other must be moved by the clearance drawn between them.");
  }
}

void Terminal::take_note_of(const Findings &findings) {
  for (const auto &warning : findings.warnings)
    if (worst.warnings.insert(warning).second)
      line("Warning: " + warning.second);
  for (Imbalance Balance::*kind : {&Balance::forces, &Balance::moments, &Balance::heat})
    (worst.balance.*kind).share =
        std::max((worst.balance.*kind).share, (findings.balance.*kind).share);
  worst.pressure_mismatch = std::max(worst.pressure_mismatch, findings.pressure_mismatch);
}

void Terminal::sum_up_balance(const RunState &state, const Model &model) const {
  std::vector<std::string> parts;
  if (model.mechanical)
    parts.push_back(formatted("forces %.0e", worst.balance.forces.share));
  if (moments_balance(model))
    parts.push_back(formatted("moments %.0e", worst.balance.moments.share));
  if (worst.pressure_mismatch)
    parts.push_back(formatted("contact pressure %.0e", *worst.pressure_mismatch));
  if (model.thermal)
    parts.push_back(formatted("heat flows %.0e", worst.balance.heat.share));
  if (state.heat_imbalance)
    parts.push_back(formatted("heat stored %.0e", *state.heat_imbalance));
  line("Balance, as the greatest relative miss in any state: " +
       boost::algorithm::join(parts, ", "));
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
  const auto calls = progress.timings.get_summary_data(dealii::TimerOutput::n_calls);
  for (const auto &[name, spent] :
       progress.timings.get_summary_data(dealii::TimerOutput::total_wall_time))
    line(formatted("%-24s %8.0f %10.3f", name, calls.at(name), spent));
  line(formatted("%-24s %8s %10.3f", "Total", "", seconds()));
  line(formatted("Peak memory over all ranks: %.0f MB", kibibytes * 1024 / 1e6));
  if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
    line(formatted("Peak memory of one rank: %.0f MB",
                   dealii::Utilities::MPI::max(static_cast<double>(usage.ru_maxrss), communicator) *
                       1024 / 1e6));
}

} // namespace tertium
