#include "deck/translation/translation.h"

namespace tertium {
namespace {

std::map<double, ElementFaces> faces_by_value(const LoadCourse &course) {
  std::map<double, ElementFaces> groups;
  for (const auto &[target, value] : course.values)
    if (target.second > 0 && value != 0)
      groups[value].insert(target);
  return groups;
}

void add_on_faces(Translation &translation, const ElementFaces &faces, const LoadCourse &course,
                  const std::string &kind, const Settings &loads, const Numbers &steps) {
  const std::string name = course.name.empty() ? kind : course.name;
  Settings settings{{"Faces", translation.text.faces(faces, name), {}}};
  append(settings, loads);
  append(settings, translation.during(steps));
  translation.text.add("Boundary", name, course.line->where, settings);
}

void add_fluxes(Translation &translation, DeckLoad::Family family, const std::string &key) {
  for (const LoadCourse &course : translation.courses[family])
    for (const auto &[value, faces] : faces_by_value(course))
      add_on_faces(translation, faces, course, folded(key),
                   {{key, translation.formula_from(course.first, course, value), {}}},
                   translation.steps_of(course));
}

/// For each face, the formula of a family through all steps.
std::map<ElementFace, std::string> whole_formulas(Translation &translation,
                                                  DeckLoad::Family family) {
  std::map<ElementFace, std::vector<std::string>> terms;
  for (const LoadCourse &course : translation.courses[family])
    for (const auto &[value, faces] : faces_by_value(course))
      for (const ElementFace &face : faces)
        terms[face].push_back(translation.formula_throughout(course, value));
  std::map<ElementFace, std::string> formulas;
  for (const auto &[face, own] : terms)
    formulas[face] = sum_text(own);
  return formulas;
}

std::string formula_at(const std::map<ElementFace, std::string> &formulas,
                       const ElementFace &face) {
  const auto found = formulas.find(face);
  return found == formulas.end() ? "0" : found->second;
}

void add_films(Translation &translation) {
  const auto sinks = whole_formulas(translation, DeckLoad::film_sink);
  std::map<std::pair<std::string, std::string>, ElementFaces> groups;
  for (const auto &[face, coefficient] : whole_formulas(translation, DeckLoad::film))
    groups[{coefficient, formula_at(sinks, face)}].insert(face);
  for (const auto &[formulas, faces] : groups) {
    std::set<unsigned int> steps;
    const LoadCourse *first = nullptr;
    for (const LoadCourse &course : translation.courses[DeckLoad::film])
      if (course.values.count(*faces.begin()) > 0) {
        first = first == nullptr ? &course : first;
        for (const unsigned int step : translation.steps_of(course))
          steps.insert(step);
      }
    if (first != nullptr)
      add_on_faces(translation, faces, *first, "film",
                   {{"Convection coefficient", formulas.first, {}},
                    {"Ambient temperature", formulas.second, {}}},
                   {steps.begin(), steps.end()});
  }
}

void add_radiation(Translation &translation) {
  const auto sinks = whole_formulas(translation, DeckLoad::radiation_sink);
  for (const LoadCourse &course : translation.courses[DeckLoad::emissivity]) {
    if (translation.deck.constants.size() < 2)
      throw InputError(
          course.line->where,
          "*RADIATE needs *PHYSICAL CONSTANTS with ABSOLUTE ZERO and STEFAN BOLTZMANN.");
    std::map<std::pair<double, std::string>, ElementFaces> groups;
    for (const auto &[face, emissivity] : course.values)
      groups[{emissivity, formula_at(sinks, face)}].insert(face);
    for (const auto &[values, faces] : groups)
      add_on_faces(translation, faces, course, "radiation",
                   {{"Emissivity", exact_text(values.first), {}},
                    {"Ambient temperature", values.second, {}}},
                   translation.steps_of(course));
  }
}

} // namespace

void translate_face_loads(Translation &translation) {
  if (translation.is_mechanical)
    add_fluxes(translation, DeckLoad::distributed_force, "Pressure");
  if (!translation.conducts)
    return;
  add_fluxes(translation, DeckLoad::distributed_heat, "Heat flux");
  add_films(translation);
  add_radiation(translation);
}

} // namespace tertium
