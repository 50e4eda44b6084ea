#include "simulation/load_steps/load_steps.h"

#include "base/text.h"
#include "model/loads/load_path.h"

namespace tertium {
namespace {

/// With its place, so that it keeps its columns.
Boundary without_conditions(const Boundary &boundary) {
  Boundary idle;
  static_cast<Place &>(idle) = boundary;
  idle.name = boundary.name;
  idle.during = boundary.during;
  idle.initial_temperature = boundary.initial_temperature;
  idle.pivot = boundary.pivot;
  idle.attachment.kind = boundary.attachment.kind;
  idle.attachment.is_active = false;
  return idle;
}

template <typename Loads>
void set_onset(Loads &loads, std::optional<double> onset) {
  for (Load &load : loads)
    load.onset = onset;
}

bool has_thermal_condition(const Model &model) {
  const unsigned int theta = model.dimension();
  const auto any = [](const auto &items, const auto &test) {
    return std::any_of(items.begin(), items.end(), test);
  };
  return model.periodicity.is_thermal() ||
         any(model.extensions,
             [](const ExtensionEntry &entry) { return entry.is_active && entry.is_thermal; }) ||
         any(model.domains, [](const Domain &domain) { return bool(domain.heat_source); }) ||
         any(model.boundaries, [&](const Boundary &boundary) {
           return boundary.prescribed[theta] || boundary.flux[theta] || boundary.force[theta] ||
                  boundary.convection || boundary.emissivity > 0;
         });
}

void follow_load_path(const Model &model, StepSettings &loading,
                      std::vector<std::string> &warnings) {
  warnings.clear();
  if (!loading.runs_in_time() && !loading.has_history)
    return;
  LoadPath path = find_load_path(model, loading.steps);
  warnings = std::move(path.warnings);
  if (loading.controls_time() || loading.has_history || loading.has_inertia) {
    loading.stops = std::move(path.stops);
    loading.jumps = std::move(path.jumps);
    return;
  }
  const double step = std::min(loading.interval(), loading.max_step.value_or(loading.duration()));
  const auto brief = std::adjacent_find(path.stops.begin(), path.stops.end(),
                                        [&](double a, double b) { return b - a < step / 2; });
  if (brief != path.stops.end())
    warnings.push_back(
        formatted("At t = %.6g the loads change faster than the fixed substeps can follow, so the "
                  "results may miss some of them. Leave out 'Time tolerance = 0'.",
                  *brief));
}

} // namespace

void LoadStep::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Duration", duration, "How far t goes on in it.", positive());
  loading.declare_step_keys(prm);
  prm.declare_entry("Ramp", "automatic", dealii::Patterns::Selection("automatic|true|false"),
                    "Whether what begins or ends here is blended in over the load step. With "
                    "automatic it is, except with inertia or transient conduction.");
  prm.add_action("Ramp", [this](const std::string &text) {
    ramp = text == "automatic" ? std::nullopt : std::optional(text == "true");
  });
  prm.add_parameter(
      "Fade", fades,
      "Whether the forces of what has ended are part of that. If not, it lets go at once.");
  prm.add_parameter("Times", times,
                    "Further states to report, by their times since the start of the load step.");
  equations.declare_parameters(prm);
}

void LoadStep::finish_parameters() {
  constexpr double least_share = 1e-9;
  loading.end_time = loading.start_time + duration;
  if (loading.interval() < least_share * loading.start_time)
    throw ParameterError("Duration", formatted("'Duration' is lost in the roundoff of t = %g. Over "
                                               "'Steps', it must be at least %g times that.",
                                               loading.start_time, least_share));
  for (const double time : times) {
    if (!(time > least_share * loading.end_time && time <= duration))
      throw ParameterError("Times", formatted("'Times' has %g, which is not within the load step. "
                                              "Give times above 0 and up to its Duration, %g.",
                                              time, duration));
    loading.reports.insert(loading.start_time + time);
  }
  loading.finish_parameters();
}

void LoadSteps::read(const Section &root, const StepSettings &loading,
                     const EquationKeys &equations) {
  LoadStep common;
  common.loading = loading;
  common.equations = equations;
  for (const Section &section : root.named_subsections("Load step")) {
    LoadStep step = common;
    step.name = section.name();
    step.loading.start_time = all.empty() ? 0 : end_time();
    step.loading.steps = 1;
    section.read({&step});
    all.push_back(step);
  }
  if (all.empty())
    all.push_back(common);
  else
    for (const char *key : {"End time", "Steps"})
      if (const Section section = root.subsection("Loading"); section.has_changed(key))
        throw InputError(section.where(key),
                         in_quotes(key) + " of Loading does not go with load steps. Give each Load "
                                          "step its 'Duration' and 'Steps' instead.");
}

double LoadSteps::states_until(double time) const {
  double states = 0;
  for (const LoadStep &step : all)
    states += step.loading.steps *
              std::clamp((time - step.loading.start_time) / step.loading.duration(), 0.0, 1.0);
  return states;
}

unsigned int LoadSteps::first_with_inertia() const {
  const auto has_it = [](const LoadStep &step) { return step.loading.has_inertia; };
  return std::find_if(all.begin(), all.end(), has_it) - all.begin();
}

EquationKeys LoadSteps::common_equations() const {
  for (const char *conduction : {"transient", "automatic"})
    for (const LoadStep &step : all)
      if (step.equations.conduction == conduction)
        return step.equations;
  return all.front().equations;
}

void LoadSteps::keep(const Model &model) {
  boundaries = model.boundaries;
  for (const Domain &domain : model.domains)
    conducts.push_back(domain.material.conducts);
  stores_heat = model.transient;
}

StepSettings LoadSteps::enter(unsigned int index, Model &model,
                              std::vector<std::string> &warnings) {
  present = index;
  StepSettings loading = all[present].loading;
  model.start_time = loading.start_time;
  model.end_time = loading.end_time;
  model.has_inertia = loading.has_inertia;
  model.starts_motion = first_with_inertia() == present;
  select_conditions(model);
  select_conduction(model);
  select_strains(model);
  loading.transient = model.transient;
  loading.has_history = model.mechanical && model.has_history();
  loading.starts_short = model.keeps_variables();
  loading.onset = onset_in(model);
  follow_load_path(model, loading, warnings);
  return loading;
}

void LoadSteps::select_conditions(Model &model) const {
  const auto onset_of = [&](const During &during) {
    return during.begins_in(present) ? std::optional(model.start_time) : std::nullopt;
  };
  for (std::size_t index = 0; index < boundaries.size(); ++index) {
    const Boundary &given = boundaries[index];
    Boundary &boundary = model.boundaries[index];
    boundary = given.during.includes(present) ? given : without_conditions(given);
    const std::optional<double> onset = onset_of(given.during);
    set_onset(boundary.prescribed, onset);
    set_onset(boundary.flux, onset);
    set_onset(boundary.force, onset);
    Attachment &pivot = boundary.attachment;
    for (auto *loads : {&pivot.displacement, &pivot.rotation, &pivot.force, &pivot.moment})
      set_onset(*loads, onset);
    boundary.normal_displacement.onset = boundary.pressure.onset = boundary.right_side.onset =
        onset;
  }
  for (Bond &bond : model.bonds) {
    bond.is_active = bond.during.includes(present);
    bond.is_late = false;
    for (unsigned int earlier = 0; earlier < present; ++earlier)
      bond.is_late = bond.is_late || !bond.during.includes(earlier);
  }
  for (Bolt &bolt : model.bolts) {
    bolt.is_tightened = bolt.preload && bolt.tightened_in.includes(present);
    bolt.is_shortened = bolt.shortening && bolt.shortened_in.includes(present);
    bolt.shortening.onset = bolt.preload.onset = model.start_time;
  }
  for (ExtensionEntry &extension : model.extensions)
    extension.is_active = extension.during.includes(present);
  for (Domain &domain : model.domains) {
    domain.is_active = domain.during.includes(present);
    set_onset(domain.body_force, onset_of({}));
    domain.heat_source.onset = domain.cavity_pressure.onset = onset_of({});
  }
  set_onset(model.periodicity.gradients, onset_of({}));
}

void LoadSteps::select_conduction(Model &model) const {
  model.transient = stores_heat && all[present].equations.conduction != "steady";

  // Nothing would fix the level of a steady temperature, so it stays as it is.
  const bool is_left_alone =
      are_given() && model.thermal && !model.transient && !has_thermal_condition(model);
  for (std::size_t index = 0; index < conducts.size(); ++index)
    model.domains[index].material.conducts = conducts[index] && !is_left_alone;
}

void LoadSteps::select_strains(Model &model) const {
  const bool is_small = all[present].equations.is_small_strain;
  for (Domain &domain : model.domains)
    if (StrainLaw *law = domain.material.strain_law)
      law->is_made_small = is_small;
    else if (is_small && model.mechanical && !domain.is_medium())
      throw InputError(domain.where, "The 'Model' of " + domain.title() +
                                         " has no form for 'Small strain'. Take linear elastic, "
                                         "Saint Venant-Kirchhoff or additive plasticity.");
}

StepSettings::Onset LoadSteps::onset_in(const Model &model) const {
  using Onset = StepSettings::Onset;
  const bool runs_in_time = model.transient || model.has_inertia;
  if (are_given() && all[present].ramp.value_or(!runs_in_time))
    return Onset::ramped;
  const bool preloads = !runs_in_time && model.mechanical && model.has_history() &&
                        (present > 0 || needs_preloading(model));
  return preloads ? Onset::preloaded : Onset::early;
}

} // namespace tertium
