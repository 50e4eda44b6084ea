#include "simulation/parameter_reference.h"

#include <tertium/discretization/extension.h>
#include <tertium/mesh/mesh_generator.h>

#include "contact/control/modulus_choice.h"
#include "model/reading/equations.h"
#include "model/reading/formulation.h"
#include "model/reading/geometry_keys.h"
#include "model/reading/inertia_keys.h"
#include "model/reading/interface_keys.h"
#include "simulation/case.h"

#include <boost/algorithm/string/replace.hpp>

#include <sstream>

namespace tertium {
namespace {

/// A key that selects a plugin.
struct Selector {
  std::string key;
  std::type_index interface;
  std::string default_name;
};

struct SectionDescription {
  std::string title;
  std::vector<Plugin *> readers;
  std::vector<Selector> selectors;
};

std::vector<KeyDescription> keys_of(const SectionDescription &section) {
  std::vector<KeyDescription> keys;
  for (const Selector &selector : section.selectors) {
    std::string names;
    for (const auto &plugin : registered_plugins(selector.interface))
      names += (names.empty() ? "one of " : ", ") + plugin.first;
    keys.push_back({selector.key, selector.default_name,
                    names.empty() ? "a plugin of yours" : names,
                    "Selects a plugin, whose own keys go in this section too."});
  }
  for (Plugin *reader : section.readers)
    for (const KeyDescription &key : describe_keys(*reader))
      keys.push_back(key);
  return keys;
}

void print_table(std::ostream &out, const std::vector<KeyDescription> &keys) {
  if (keys.empty())
    return;
  const auto cell = [](const std::string &text) {
    return boost::replace_all_copy(text, "|", "\\|");
  };
  out << "\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n";
  for (const KeyDescription &key : keys)
    out << "| `" << key.key << "` | " << cell(key.default_value) << " | " << cell(key.valid_values)
        << " | " << cell(key.documentation) << " |\n";
}

void print_markdown(std::ostream &out, const std::vector<SectionDescription> &sections) {
  out << "# Parameters\n\nThis page is the output of `tertium --print-parameters --markdown`. "
         "[Another page](input.md) describes the file\nformat. Units are yours; keep them "
         "consistent.\n";
  for (const SectionDescription &section : sections) {
    out << "\n## " << (section.title.empty() ? "Top level" : section.title) << '\n';
    print_table(out, keys_of(section));
    for (const Selector &selector : section.selectors) {
      if (selector.interface == typeid(SolidLaw) && section.title != "Solid NAME")
        continue;
      for (const auto &[name, entry] : registered_plugins(selector.interface)) {
        out << "\n### " << selector.key << " = " << name << "\n\n" << entry.description << '\n';
        print_table(out, describe_keys(*entry.create()));
      }
    }
  }
}

void print_entries(std::ostream &out, const std::vector<KeyDescription> &keys,
                   const std::string &indent, const std::string &prefix) {
  for (const KeyDescription &key : keys)
    out << indent << "# " << key.documentation << " [" << key.valid_values << "]\n"
        << indent << prefix << "set " << key.key << " =" << (key.default_value.empty() ? "" : " ")
        << key.default_value << '\n';
}

void print_template(std::ostream &out, const std::vector<SectionDescription> &sections) {
  for (const SectionDescription &section : sections) {
    const std::string indent = section.title.empty() ? "" : "  ";
    if (!section.title.empty())
      out << "\nsubsection " << section.title << '\n';
    print_entries(out, keys_of(section), indent, "");
    for (const Selector &selector : section.selectors)
      for (const auto &[name, entry] : registered_plugins(selector.interface)) {
        out << "\n  # " << selector.key << " = " << name << ": " << entry.description << '\n';
        print_entries(out, describe_keys(*entry.create()), indent,
                      name == selector.default_name ? "" : "# ");
      }
    if (!section.title.empty())
      out << "end\n";
  }
}

} // namespace

std::string parameter_reference(bool markdown) {
  Case defaults;
  Domain domain;
  Boundary boundary;
  ExtensionEntry extension;
  CaseKeys top;
  RadiationKeys radiation(defaults.model);
  MeshKeys mesh(defaults.model);
  DomainKeys material(domain, 3);
  MediumKeys medium(domain);
  BoundaryKeys conditions(boundary, 3);
  AttachmentKeys attachment(boundary, 3);
  NodeEquationKeys node_equations(boundary, 3);
  InertiaKeys inertia(domain, 3);
  Bond bond;
  BondKeys bond_keys(bond);
  Bolt bolt;
  BoltKeys bolt_keys(bolt, 3);
  DuringKeys tightening = tightening_keys(bolt, {});
  DuringKeys shortening = shortening_keys(bolt, {});
  PeriodicKeys periodic(defaults.model.periodicity);
  PlaceKeys term(extension, 3, PlaceKeys::of_faces | PlaceKeys::of_cells);
  Probe probe(3);
  Cut cut(3);
  EquationKeys equations;
  GeometryKeys geometry;
  FormulationKeys formulation;
  StressFreeKeys stress_free;
  BetweenKeys between(domain);
  FaceKeys faces(domain);
  FrictionKeys friction(domain.friction);
  DuringKeys during(domain.during, {});
  LoadStep load_step;
  ContactKeys control(defaults.model);
  const Selector law{"Model", typeid(SolidLaw), "neo-Hookean"};
  const std::vector<SectionDescription> sections{
      {"", {&top, &geometry, &radiation}, {}},
      {"Mesh", {&mesh}, {{"Source", typeid(MeshGenerator), "layers"}}},
      {"Solid NAME", {&material, &stress_free, &formulation, &faces, &inertia}, {law}},
      {"Third medium NAME",
       {&between, &during, &material, &friction, &medium},
       {law,
        {"Regularization", typeid(Regularization), ""},
        {"Conductivity model", typeid(ConductivityLaw), "logarithmic"},
        {"Friction model", typeid(FrictionLaw), "Coulomb"}}},
      {"Boundary NAME",
       {&conditions.place, &during, &conditions, &attachment, &node_equations},
       {}},
      {"Bond NAME", {&bond_keys, &during}, {}},
      {"Bolt NAME", {&bolt_keys, &tightening, &shortening}, {}},
      {"Periodic", {&periodic}, {}},
      {"Extension NAME", {&term, &during}, {{"Model", typeid(Extension<3>), ""}}},
      {"Probe NAME", {&probe}, {}},
      {"Cut NAME", {&cut}, {}},
      {"Postprocessor NAME", {}, {{"Model", typeid(Postprocessor), ""}}},
      {"Loading", {&defaults.loading, &equations}, {}},
      {"Load step NAME", {&load_step}, {}},
      {"Solver", {&defaults.linear_solver, &defaults.newton, &control}, {}},
      {"Output", {&defaults.output, &defaults.checkpoints, &defaults.progress}, {}}};
  std::ostringstream text;
  (markdown ? print_markdown : print_template)(text, sections);
  return text.str();
}

} // namespace tertium
