#include "results/state_report.h"

#include "base/text.h"
#include "contact/estimate/penetration.h"
#include "results/mean_values.h"
#include "results/moments.h"

namespace tertium {
namespace {

/// Two digits and none below 1e-9: the rest would only show how the linear solver stopped.
double rounded_estimate(double error) {
  return error < 1e-9 ? 0 : dealii::Utilities::string_to_double(formatted("%.1e", error));
}

using Total = std::pair<std::string, double ContactSurface::Totals::*>;

const std::array<Total, 5> medium_totals{
    {{"contact_force", &ContactSurface::Totals::contact_force},
     {"contact_area", &ContactSurface::Totals::contact_area},
     {"heat_across", &ContactSurface::Totals::heat_flow},
     {"friction_force", &ContactSurface::Totals::friction_force},
     {"friction_work", &ContactSurface::Totals::friction_work}}};

std::array<std::string, 4> tuning_columns(const Domain &medium) {
  return {medium.name + ".error", medium.name + ".stiffness", medium.name + ".coupling_modulus",
          medium.name + ".gradient_modulus"};
}

bool has_column(const Columns &columns, const std::string &name) {
  return std::any_of(columns.begin(), columns.end(),
                     [&](const auto &column) { return column.first == name; });
}

void add_totals(const std::string &medium, const ContactSurface::Totals &totals, Columns &columns) {
  for (const auto &[kind, total] : medium_totals) {
    // A postprocessor with the medium's name keeps its own columns.
    std::string title = medium + '.';
    title += has_column(columns, title + kind) ? "medium_" : "";
    columns.emplace_back(title + kind, totals.*total);
  }
}

} // namespace

void StateReport::append_late(const Columns &more) {
  for (const auto &column : more)
    if (!has_column(columns, column.first)) {
      columns.push_back(column);
      late_columns.insert(column.first);
    }
}

std::set<std::string> columns_after_version_1(const Domain &medium) {
  const std::array<std::string, 4> tuning = tuning_columns(medium);
  std::set<std::string> names(tuning.begin(), tuning.end());
  for (const Total &total : medium_totals)
    names.insert({medium.name + '.' + total.first, medium.name + ".medium_" + total.first});
  return names;
}

StateReporter::StateReporter(ContactSystem &system, const Connections &connections,
                             const std::vector<Probe> &probes, const std::vector<Cut> &cuts,
                             const std::vector<NamedPostprocessor> &postprocessors)
    : system(system), connections(connections), probes(probes), postprocessors(postprocessors) {
  for (const Probe &probe : probes)
    probe_points.push_back(probe.locate(system));
  for (const Cut &cut : cuts)
    cut_resultants.emplace_back(system, cut);
}

void StateReporter::try_postprocessors() const {
  Columns dropped;
  add_postprocessors(Solution(system, system.initial_state(), 0), dropped);
}

Columns StateReporter::probe_vector(const std::string &symbol, const Vector &values) const {
  Columns columns;
  for (std::size_t index = 0; index < probes.size(); ++index)
    probes[index].add_vector(system.space, symbol, values, probe_points[index], columns);
  return columns;
}

void StateReporter::add_postprocessors(const Solution &solution, Columns &columns) const {
  for (const NamedPostprocessor &postprocessor : postprocessors)
    try {
      for (const auto &[name, value] : postprocessor.plugin->evaluate(solution))
        columns.emplace_back(postprocessor.name + '.' + name, value);
    } catch (const ParameterError &error) {
      throw InputError(postprocessor.where(error.key), error.what());
    }
}

StateReport StateReporter::report(const Vector &x, double time, Assessment &assessment) {
  const Model &model = system.space.model;
  const unsigned int dimension = model.dimension();
  StateReport report;
  Columns &columns = report.columns;
  columns.emplace_back("min_jacobian", system.min_jacobian());

  double load = 0;
  report.resultants = system.resultants(x, system.residual().value);
  const std::vector<Resultant> &resultants = report.resultants;
  for (std::size_t index = 0; index < resultants.size(); ++index) {
    const std::size_t n_boundaries = model.boundaries.size();
    const std::string &name = index < n_boundaries ? model.boundaries[index].name
                                                   : model.extensions[index - n_boundaries].name;
    Vector3 force;
    for (unsigned int i = 0; i < dimension; ++i) {
      force[i] = resultants[index][i];
      columns.emplace_back(name + ".force_" + "xyz"[i], force[i]);
    }
    columns.emplace_back(name + ".heat_flow", resultants[index][dimension]);
    load = std::max(load, force.norm());
  }

  const Solution solution(system, x, time);
  if (!model.periodicity.pairs.empty()) {
    const Columns means = mean_values(system, solution);
    columns.insert(columns.end(), means.begin(), means.end());
  }
  for (std::size_t index = 0; index < probes.size(); ++index)
    probes[index].add_columns(system, solution.vector().begin(), probe_points[index], columns);

  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    if (!domain.is_medium())
      continue;
    report.surfaces.push_back(
        evaluate_surface(system, solution.vector(), index, assessment.media[index].is_touching));
    add_penetration(report.surfaces.back(), system.space.communicator, assessment);
    const ContactSurface::Totals &totals = report.surfaces.back().totals;

    // With no load at all, both forces are roundoff.
    const double noise = 1e-13 * model.softest_modulus * model.typical_area();
    const double total = std::max(load, totals.force);
    columns.emplace_back(domain.name + ".min_gap", totals.min_gap);
    columns.emplace_back(domain.name + ".max_pressure", totals.max_pressure);
    columns.emplace_back(domain.name + ".open_force", totals.open_force);
    columns.emplace_back(domain.name + ".open_share",
                         total > noise ? totals.open_force / total : 0);
  }
  add_postprocessors(solution, columns);
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Domain &domain = model.domains[index]; domain.is_medium()) {
      const auto [stiffness, regularization] = system.moduli(index);
      const std::array<std::string, 4> names = tuning_columns(domain);
      columns.insert(columns.end(), {{names[0], rounded_estimate(assessment.media[index].total)},
                                     {names[1], stiffness},
                                     {names[2], regularization.coupling},
                                     {names[3], regularization.gradient}});
    }
  for (const ContactSurface &surface : report.surfaces) {
    add_totals(model.domains[surface.medium].name, surface.totals, columns);
    report.contacts.push_back(surface.by_parts.value());
  }
  report.append_late(boundary_moments(system, x, connections.moment_centres()));
  for (std::size_t index = 0; index < probes.size(); ++index)
    report.append_late(
        probes[index].stress_columns(system, solution.vector().begin(), probe_points[index]));
  const Connections::Report connected = connections.report(system, x);
  report.append_late(connected.columns);
  for (const CutResultants &cut : cut_resultants)
    report.append_late(cut.columns(solution.vector().begin()));
  std::copy(connected.contacts.begin(), connected.contacts.end(),
            std::back_inserter(report.contacts));
  return report;
}

} // namespace tertium
