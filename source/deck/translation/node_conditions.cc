#include "base/sort_uniquely.h"
#include "deck/translation/translation.h"

#include <boost/algorithm/string/join.hpp>

namespace tertium {
namespace {

/// The values of one course, by the degree of freedom of the mesh.
using ValuesByDof = std::map<unsigned int, WeightedNodes>;

class NodeTranslator {
public:
  explicit NodeTranslator(Translation &translation)
      : translation(translation), deck(translation.deck), text(translation.text) {
    for (const DeckPivot &pivot : deck.pivots)
      for (const std::optional<unsigned int> &node : {pivot.reference, pivot.rotation})
        if (node)
          reference_nodes.insert(*node);
    for (const PreTension &bolt : deck.bolts)
      reference_nodes.insert(bolt.node);
  }

  void run() {
    add_initial_temperatures();
    for (const DeckLoad::Family family : {DeckLoad::support, DeckLoad::temperature})
      for (const LoadCourse &course : translation.courses[family])
        add_supports(course, family);
    for (const DeckLoad::Family family : {DeckLoad::nodal_force, DeckLoad::nodal_heat})
      for (const LoadCourse &course : translation.courses[family])
        add_loads(course);
    std::vector<NodeForm> equations;
    for (const auto &entry : translation.forms.equations)
      equations.push_back(entry.first);
    if (!equations.empty())
      add_equations(translation, equations, "equations", translation.forms.equations[0].second);
    keep_linear_elements();
    hold_in_heat_transfer();
  }

private:
  using Formula = std::function<std::string(unsigned int dof, double value)>;

  /// Components with one value each at the same nodes share a section.
  void add_sections(const ValuesByDof &values, const std::array<const char *, 2> &keys,
                    const Formula &formula, const std::string &name, const SourceLocation &where,
                    const Settings &during) {
    std::map<std::string, Settings> sections;
    for (const auto &[dof, weights] : values) {
      const double first = weights.begin()->second;
      Numbers nodes;
      for (const auto &[node, weight] : weights)
        if (weight == first)
          nodes.push_back(node);
      const bool is_even = nodes.size() == weights.size();
      sections[is_even ? text.nodes(nodes, name) : CaseText::nodes(weights)].push_back(
          {dof == temperature_dof ? keys[1] : axis_key(keys[0], dof - 1),
           formula(dof, is_even ? first : 1),
           {}});
    }
    for (auto &[nodes, settings] : sections) {
      settings.insert(settings.begin(), {"Nodes", nodes, {}});
      append(settings, during);
      text.add("Boundary", name, where, settings);
    }
  }

  /// None if it has no effect on the mesh by itself.
  NodeForm form_of(const LoadCourse &course, const NodeDof &dof, double value, bool is_load) const {
    if (reference_nodes.count(dof.first) > 0 && dof.second != temperature_dof)
      return {};
    const std::optional<NodeForm> form = translation.forms.of(dof);
    if (value != 0 && !course.line->holds && (form ? form->empty() : is_load))
      deck.refusals.add(course.line->where,
                        form ? "a load or motion in a direction that solid elements lack"
                             : "a load on a node that belongs to nothing");
    return form.value_or(NodeForm());
  }

  /// A node that is held along all its own axes is held along those of the mesh.
  bool holds_whole_node(const LoadCourse &course, unsigned int node) const {
    for (unsigned int dof = 1; dof <= deck.mesh.dimension; ++dof)
      if (course.values.count({node, dof}) == 0)
        return false;
    return deck.mesh.is_meshed(node) && deck.transforms.count(node) > 0;
  }

  void add_supports(const LoadCourse &course, DeckLoad::Family family) {
    std::array<ValuesByDof, 2> values; // mechanical and thermal
    std::vector<std::string> equations;
    for (const auto &[dof, given] : course.values) {
      const bool is_thermal = dof.second == temperature_dof;
      if (family == DeckLoad::support && !translation.solves_for(dof.second))
        continue;
      const double value = course.line->holds ? 0 : given;
      const NodeForm form = form_of(course, dof, value, false);
      if (form.size() == 1 || (!form.empty() && !is_thermal && holds_whole_node(course, dof.first)))
        for (const auto &[own, factor] : form)
          values[is_thermal ? 1 : 0][own.second][own.first] +=
              form.size() == 1 ? value / factor : value * factor;
      else if (!form.empty() && (course.line->holds || is_thermal))
        deck.refusals.add(course.line->where, "*BOUNDARY, FIXED or a temperature on a degree of "
                                              "freedom that stands for several");
      else if (!form.empty())
        equations.push_back(equation_text(form, value));
    }

    // Only the start of the run is known, so only there a jump can be told from a ramp.
    const Formula formula = [&](unsigned int dof, double value) {
      return course.first == 0 && course.line->amplitude != nullptr && dof != temperature_dof
                 ? translation.formula_from(0, course, value)
                 : translation.formula(course, value);
    };
    const std::string name = course.name.empty() ? "support" : course.name;
    const SourceLocation &where = course.line->where;
    Numbers steps = translation.steps_of(course);
    add_sections(values[0], {"Displacement", ""}, formula, name, where, translation.during(steps));
    if (!equations.empty()) {
      Settings settings{{"Equations", boost::join(equations, "; "), {}},
                        {"Right side", formula(1, 1), {}}};
      append(settings, translation.during(steps));
      text.add("Boundary", name, where, settings);
    }
    const auto is_idle = [&](unsigned int step) {
      return family == DeckLoad::support && !deck.steps[step].conducts();
    };
    steps.erase(std::remove_if(steps.begin(), steps.end(), is_idle), steps.end());
    if (!steps.empty())
      add_sections(values[1], {"", "Temperature"}, formula, name, where, translation.during(steps));
  }

  void add_loads(const LoadCourse &course) {
    ValuesByDof values;
    for (const auto &[dof, value] : course.values)
      if (translation.solves_for(dof.second))
        for (const auto &[own, factor] : form_of(course, dof, value, true))
          values[own.second][own.first] += factor * value;
    add_sections(
        values, {"Force", "Heat flow"},
        [&](unsigned int, double value) {
          return translation.formula_from(course.first, course, value);
        },
        course.name.empty() ? "load" : course.name, course.line->where,
        translation.during(translation.steps_of(course)));
  }

  /// A Solid has only one.
  void add_initial_temperatures() {
    WeightedNodes temperatures;
    bool do_vary = false;
    for (const unsigned int node : deck.mesh.meshed_nodes)
      do_vary =
          (temperatures[node] = deck.initial_temperature(node)) != temperatures.begin()->second ||
          do_vary;
    if (do_vary)
      text.add("Boundary", "initial", deck.temperatures_where,
               {{"Nodes", CaseText::nodes(temperatures), {}}, {"Initial temperature", "1", {}}});
  }

  /// Beside quadratic elements, linear ones get nodes on their edges too. Those follow the vertices
  /// if these have a load. Elements that are made to bend may do so.
  void keep_linear_elements() {
    Numbers nodes;
    std::size_t n_linear = 0;
    for (const auto &[number, element] : deck.mesh.elements)
      if (element.edge_nodes().empty()) {
        ++n_linear;
        if (element.type.find_first_of("ir") == std::string::npos)
          nodes.insert(nodes.end(), element.nodes.begin(), element.nodes.end());
      }
    if (nodes.empty() || n_linear == deck.mesh.elements.size() || !translation.is_mechanical)
      return;
    sort_uniquely(nodes);
    Settings settings{{"Nodes", text.nodes(nodes, "linear_elements"), {}}};
    for (unsigned int i = 0; i < deck.mesh.dimension; ++i)
      settings.push_back({axis_key("Force", i), "0", {}});
    text.add("Boundary", "linear_elements", deck.mesh.elements.begin()->second.where, settings);
  }

  /// In CalculiX nothing moves in such a step.
  void hold_in_heat_transfer() {
    Numbers steps;
    for (unsigned int step = 0; step < deck.steps.size(); ++step)
      if (translation.is_mechanical && !deck.steps[step].is_mechanical())
        steps.push_back(step);
    if (steps.empty())
      return;
    Settings settings{{"Nodes", text.nodes(deck.mesh.meshed_nodes, "all_nodes"), {}}};
    for (unsigned int i = 0; i < deck.mesh.dimension; ++i)
      settings.push_back({axis_key("Displacement", i), "hold", {}});
    append(settings, translation.during(steps));
    text.add("Boundary", "at_rest", deck.steps[steps[0]].where, settings);
  }

  Translation &translation;
  Deck &deck;
  CaseText &text;
  std::set<unsigned int> reference_nodes;
};

} // namespace

void add_equations(Translation &translation, const std::vector<NodeForm> &equations,
                   const std::string &name, const SourceLocation &where) {
  std::array<std::vector<std::string>, 2> texts; // mechanical and thermal
  for (const NodeForm &form : equations)
    if (const unsigned int dof = form.begin()->first.second; translation.solves_for(dof))
      texts[dof == temperature_dof ? 1 : 0].push_back(equation_text(form, 0));
  for (const bool is_thermal : {false, true}) {
    Numbers steps;
    for (unsigned int step = 0; step < translation.deck.steps.size(); ++step)
      if (!is_thermal || translation.deck.steps[step].conducts())
        steps.push_back(step);
    Settings settings{{"Equations", boost::join(texts[is_thermal ? 1 : 0], "; "), {}}};
    append(settings, translation.during(steps));
    if (!settings[0].value.empty())
      translation.text.add("Boundary", name, where, settings);
  }
}

void translate_node_conditions(Translation &translation) {
  NodeTranslator(translation).run();
}

} // namespace tertium
