#include "deck/translation/translation.h"

#include <boost/algorithm/string/join.hpp>

namespace tertium {
namespace {

/// Of a step whose increments CalculiX would choose. Tertium's accuracy does not depend on them.
constexpr double most_static_states = 10, most_states_in_time = 50;
constexpr double most_states = 1e4;

std::string geometry_of(const DeckMesh::Element &element) {
  const std::string family = element.type.substr(element.type[0] == 'd' ? 1 : 0, 3);
  return family == "c3d"   ? ""
         : family == "cax" ? "axisymmetric"
         : family == "cps" ? "plane stress"
                           : "plane strain";
}

bool is_linear(const Deck &deck, const DeckStep &step) {
  const auto is_plastic = [](const auto &entry) { return !entry.second.hardening.empty(); };
  return step.procedure == DeckStep::statics && !step.has_nlgeom && deck.pairs.empty() &&
         std::none_of(deck.materials.begin(), deck.materials.end(), is_plastic);
}

Settings reported_states(const DeckStep &step) {
  const bool runs_in_time = step.is_transient() || step.has_inertia();
  const double increments = std::min(std::ceil(step.period / step.increment * (1 - 1e-9)),
                                     step.is_direct ? most_states * step.frequency
                                     : runs_in_time ? most_states_in_time
                                                    : most_static_states);
  const double states = std::ceil(increments / step.frequency);
  const double interval = step.frequency * step.increment;
  std::vector<double> times;
  if (step.time_points != nullptr)
    for (const double time : step.time_points->times)
      times.push_back(time - (step.time_points->are_in_total_time ? step.start : 0));
  else if (step.is_direct && states < most_states &&
           std::abs(states * interval / step.period - 1) > 1e-9)
    for (unsigned int k = 1; k < states; ++k)
      times.push_back(k * interval);
  else if (states > 1)
    return {{"Steps", exact_text(states), {}}};
  const auto is_outside = [&](double time) {
    return time <= 1e-8 * step.end() || time >= step.period;
  };
  times.erase(std::remove_if(times.begin(), times.end(), is_outside), times.end());
  return times.empty() ? Settings() : Settings{{"Times", exact_text(times), {}}};
}

} // namespace

std::string sum_text(const std::vector<std::string> &terms) {
  std::string text;
  for (const std::string &term : terms)
    text += text.empty() ? term : term[0] == '-' ? " - " + term.substr(1) : " + " + term;
  return text.empty() ? "0" : text;
}

Translation::Translation(Deck &deck, const std::string &stem)
    : deck(deck), mesh(deck.mesh), text(mesh, stem), forms(deck),
      is_mechanical(deck.has_step(&DeckStep::is_mechanical)),
      conducts(deck.has_step(&DeckStep::conducts)) {
  survey_steps();
  add_geometry();
  add_steps();
  for (const auto translate :
       {translate_solids, translate_contacts, translate_ties, translate_pivots_and_bolts,
        translate_node_conditions, translate_face_loads})
    deck.refusals.attempt([&] { translate(*this); });
}

void Translation::survey_steps() {
  const double first_temperature = deck.initial_temperature(mesh.meshed_nodes[0]);
  is_thermal =
      conducts ||
      std::any_of(
          deck.steps.begin(), deck.steps.end(),
          [](const DeckStep &step) { return step.loads.count(DeckLoad::temperature) > 0; }) ||
      std::any_of(mesh.meshed_nodes.begin(), mesh.meshed_nodes.end(), [&](unsigned int node) {
        return deck.initial_temperature(node) != first_temperature;
      });
  for (int family = 0; family <= DeckLoad::radiation_sink; ++family)
    if (family != DeckLoad::temperature || is_thermal)
      courses[DeckLoad::Family(family)] = trace_loads(deck, DeckLoad::Family(family));

  // A rubber turns NLGEOM on.
  const bool has_rubber =
      std::any_of(deck.materials.begin(), deck.materials.end(),
                  [](const auto &entry) { return !entry.second.rubber_model.empty(); });
  for (const DeckStep &step : deck.steps)
    is_small_strain.push_back(!step.has_nlgeom && !has_rubber);

  blends.resize(deck.steps.size());
  for (const DeckLoad::Family family : {DeckLoad::support, DeckLoad::temperature})
    for (const LoadCourse &course : courses[family])
      for (const auto &[dof, value] : course.values)
        if (const double unloaded =
                dof.second == temperature_dof ? deck.initial_temperature(dof.first) : 0;
            course.line->amplitude == nullptr && !course.line->holds &&
            deck.steps[course.first].ramps() && (course.first > 0 || value != unloaded))
          blends[course.first] = true;
}

void Translation::add_geometry() {
  const DeckMesh::Element &first = mesh.elements.begin()->second;
  const std::string geometry = geometry_of(first);
  std::size_t n_quadratic = 0;
  bool has_boxes = false;
  std::string last_type;
  for (const auto &[number, element] : mesh.elements) {
    if (std::exchange(last_type, element.type) != element.type && geometry_of(element) != geometry)
      deck.refusals.add(element.where, formatted("elements of the types %s and %s in one model",
                                                 in_quotes(first.type), in_quotes(element.type)));
    n_quadratic += element.nodes.size() > vertex_count(element.shape) ? 1 : 0;
    has_boxes = has_boxes || (element.shape != ElementShape::triangle &&
                              element.shape != ElementShape::tetrahedron);
  }
  is_axisymmetric = geometry == "axisymmetric";

  Settings top{{"Dimension", std::to_string(mesh.dimension), {}}};
  if (!geometry.empty())
    top.push_back({"Geometry", geometry, {}});
  if (conducts && !courses[DeckLoad::emissivity].empty())
    append(top, deck.constants);
  text.add("", "", first.where, top);
  Settings cells{{"File", text.mesh_file(), {}}};
  if (n_quadratic > 0 && has_boxes)
    cells.push_back({"Serendipity", "true", {}});
  text.add("Mesh", "", first.where, cells);
}

void Translation::add_steps() {
  const bool mixes_strains = std::count(is_small_strain.begin(), is_small_strain.end(), false) > 0;
  for (unsigned int index = 0; index < deck.steps.size(); ++index) {
    const DeckStep &step = deck.steps[index];
    Settings settings{{"Duration", exact_text(step.period), {}},
                      {"Ramp", blends[index] ? "true" : "false", {}}};
    if (blends[index] && index > 0)
      settings.push_back({"Fade", "false", {}});
    const bool closes_fit =
        index == 0 && is_mechanical && !step.has_inertia() && starts_with_interference(deck);
    if (closes_fit)
      deck.notices.emplace_back(
          "Surfaces of a *CONTACT PAIR overlap. CalculiX lets that grow over the first step, "
          "while here it is whole from the start. With friction or plasticity, give the "
          "fit a step of its own.");
    if (!is_linear(deck, step) && (!closes_fit || step.is_transient()))
      append(settings, reported_states(step));
    const auto is_plastic = [](const auto &entry) { return !entry.second.hardening.empty(); };
    if (is_mechanical && is_small_strain[index] &&
        (mixes_strains || std::any_of(deck.materials.begin(), deck.materials.end(), is_plastic)))
      settings.push_back({"Small strain", "true", {}});
    if (step.has_inertia())
      settings.push_back({"Inertia", "true", {}});
    if (conducts)
      settings.push_back({"Heat conduction", step.is_transient() ? "transient" : "steady", {}});
    step_names.push_back(
        text.add("Load step", "step_" + std::to_string(index + 1), step.where, settings));
  }
}

Settings Translation::during(const Numbers &steps, const std::string &key) const {
  if (steps.size() == step_names.size() && key == "During")
    return {};
  std::vector<std::string> names;
  for (const unsigned int step : steps)
    names.push_back(step_names[step]);
  return {{key, boost::join(names, ", "), {}}};
}

Numbers Translation::steps_of(const LoadCourse &course) const {
  Numbers steps;
  for (unsigned int step = course.first; step <= course.last; ++step)
    steps.push_back(step);
  return steps;
}

std::string Translation::formula(const LoadCourse &course, double value) {
  if (course.line->holds)
    return "hold";
  const auto is_like_first = [&](const auto &row) { return row[1] == course.curve[0][1]; };
  if (value == 0 || std::all_of(course.curve.begin(), course.curve.end(), is_like_first))
    return exact_text(value * course.curve[0][1]);
  return (value == 1 ? "" : exact_text(value) + " * ") + text.table(course.curve);
}

std::string Translation::formula_from(unsigned int step, const LoadCourse &course, double value) {
  const bool starts_at_zero = value == 0 || (step == course.first && course.curve[0][1] == 0);
  return formula(course, value) + (starts_at_zero || !blends[step]
                                       ? ""
                                       : " * (t > " + exact_text(deck.steps[step].start) + ')');
}

std::string Translation::formula_throughout(const LoadCourse &course, double value) {
  std::string product = course.first == 0 ? formula_from(0, course, value) : formula(course, value);
  if (course.first > 0 && course.curve.front()[1] != 0)
    product += " * (t > " + exact_text(deck.steps[course.first].start) + ')';
  if (course.last + 1 < deck.steps.size() && course.curve.back()[1] != 0)
    product += " * (t <= " + exact_text(deck.steps[course.last].end()) + ')';
  return product;
}

void Translation::for_each_run(const std::function<Settings(unsigned int)> &settings_in,
                               const std::function<void(Settings, const Numbers &)> &add) const {
  const auto are_same = [](const Setting &a, const Setting &b) {
    return a.key == b.key && a.value == b.value;
  };
  std::vector<std::pair<Settings, Numbers>> runs;
  for (unsigned int step = 0; step < deck.steps.size(); ++step) {
    Settings own = settings_in(step);
    if (runs.empty() || !std::equal(own.begin(), own.end(), runs.back().first.begin(),
                                    runs.back().first.end(), are_same))
      runs.emplace_back(std::move(own), Numbers());
    runs.back().second.push_back(step);
  }
  for (auto &[settings, steps] : runs)
    if (!settings.empty()) {
      append(settings, during(steps));
      add(std::move(settings), steps);
    }
}

} // namespace tertium
