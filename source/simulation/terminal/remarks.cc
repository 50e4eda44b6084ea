#include "simulation/terminal/remarks.h"

#include "base/text.h"
#include "contact/control/medium_verdict.h"

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/replace.hpp>

namespace tertium {
namespace {

/// An error above this earns a warning, whatever the moduli.
constexpr double warning_level = 0.02;

/// The estimate is good to this factor, so only beyond it is the tolerance surely missed.
constexpr double estimate_accuracy = 3;

} // namespace

Messages describe_system(const ContactSystem &system) {
  Messages messages;
  const auto describe = [&](const std::string &text) {
    messages.push_back({Message::model, text});
  };
  const Space &space = system.space;
  const Model &model = space.model;
  const auto first = system.layout().prescribed.begin();
  const auto n_free = dealii::Utilities::MPI::sum<unsigned int>(
      std::count(first, first + space.partition->locally_owned_size(), false), space.communicator);
  const unsigned int n_ranks = dealii::Utilities::MPI::n_mpi_processes(space.communicator);
  describe(formatted("Tertium %s on %u rank%s", TERTIUM_VERSION, n_ranks, n_ranks > 1 ? "s" : ""));
  const bool conducts = std::any_of(model.domains.begin(), model.domains.end(),
                                    [](const Domain &domain) { return domain.material.conducts; });
  describe(formatted("%uD%s, %s%s: %u cells of degree %u, %u free unknowns", space.dimension,
                     model.is_axisymmetric()                         ? " axisymmetric"
                     : model.geometry == PlaneGeometry::plane_stress ? " plane stress"
                                                                     : "",
                     model.transient  ? "transient conduction"
                     : !model.thermal ? "isothermal"
                     : conducts       ? "steady conduction"
                                      : "given temperatures",
                     model.has_inertia  ? ", with inertia"
                     : model.mechanical ? ""
                                        : " alone",
                     model.outline.n_cells << (space.dimension * model.refinements), model.degree,
                     n_free));
  for (const Domain &domain : model.domains)
    if (domain.material.is_locking_free)
      describe(domain.title() + " has locking-free elements");
    else if (domain.is_medium() && model.mechanical)
      describe(formatted(domain.chose_stiffness || domain.chose_regularization()
                             ? "Third medium %s starts with %s"
                             : "Third medium %s: %s",
                         domain.name, moduli_text(system.moduli(&domain - model.domains.data()))));
  for (const auto &[index, medium] : system.media)
    if (model.thermal && medium->is_resting() && medium->has_opposite_faces &&
        medium->domain.material.conductivity_law->needs_gap())
      messages.push_back(
          {Message::notice,
           formatted("the parts at Third medium %s start within %.2g of each other, so its "
                     "conductance acts there with no load.",
                     medium->domain.name, medium->least_gap)});
  return messages;
}

Messages warn_of_media(const RunState &state, const Model &model, const Assessment &assessment) {
  Messages messages;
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
      messages.push_back({told > warning_level ? Message::warning : Message::notice,
                          formatted("Third medium %s causes an error of about %s in step %u. %s",
                                    domain.name, percentage(told), state.table.rows.size(),
                                    explain_error(model, index, assessment.media[index]))});
  }
  return messages;
}

Messages sum_up_media(const RunState &state, const ContactSystem &system) {
  Messages messages;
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
      messages.push_back(
          {Message::model,
           formatted("Third medium %s ends with %s. Its error is at most %s (step %u).",
                     domain.name, moduli_text(system.moduli(index)), percentage(*worst),
                     worst - errors.begin() + 1)});

    // Twice the greatest Closed fraction.
    constexpr double surely_open = 0.8;
    const std::vector<double> gaps = state.table.column(domain.name + ".min_gap");
    // Where no two faces are opposite, as between glued parts, there is no gap to speak of.
    const double least = *std::min_element(gaps.begin(), gaps.end());
    if (model.thermal && !model.radiates && domain.material.conductivity_law->needs_gap() &&
        std::isfinite(least) &&
        least >
            (system.medium(index).is_resting() ? 2 : surely_open) * system.medium(index).least_gap)
      messages.push_back(
          {Message::notice,
           "the gap of Third medium " + domain.name +
               " is open in every reported state, so its contact conductance was never used there. "
               "Parts that rest on each other must be moved by the clearance drawn between them."});
  }
  return messages;
}

Messages FindingsLog::add(const Findings &findings, RunState &state, const Model &model) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  Columns balances{{"forces", model.mechanical ? findings.balance.forces.share : none},
                   {"moments", moments_balance(model) ? findings.balance.moments.share : none},
                   {"contact_pressure", findings.pressure_mismatch.value_or(none)},
                   {"heat_flows", model.thermal ? findings.balance.heat.share : none},
                   {"heat_stored", state.heat_imbalance.value_or(none)}};
  if (findings.energy_miss)
    balances.insert(balances.end(), {{"momentum", findings.momentum_miss.value()},
                                     {"energy", *findings.energy_miss}});
  state.side_tables.add_balances(state.table.rows.size(), state.history.time, balances);
  if (worst.empty())
    worst = balances;
  for (std::size_t k = 0; k < worst.size(); ++k)
    worst[k].second = std::fmax(worst[k].second, balances[k].second);

  Messages messages;
  for (const auto &[subject, sentence] : findings.warnings)
    if (subjects.insert(subject).second)
      messages.push_back({Message::warning, sentence});
  return messages;
}

std::string FindingsLog::sum_up() const {
  std::vector<std::string> parts;
  for (const auto &[name, miss] : worst)
    if (!std::isnan(miss))
      parts.push_back(formatted("%s %.0e", boost::replace_all_copy(name, "_", " "), miss));
  return "Balance, as the greatest relative miss in any state: " +
         boost::algorithm::join(parts, ", ");
}

} // namespace tertium
