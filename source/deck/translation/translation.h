#pragma once

#include "deck/translation/case_text.h"
#include "deck/translation/load_courses.h"
#include "deck/translation/node_forms.h"

namespace tertium {

/// A deck as a parameter file. What that cannot say is left in the deck's refusals.
class Translation {
public:
  /// Throws InputError.
  Translation(Deck &deck, const std::string &stem);

  /// Whether a deck's degree of freedom has an equation.
  bool solves_for(unsigned int dof) const {
    return dof == temperature_dof ? conducts : is_mechanical;
  }

  // The `During` of some steps. It has no setting if they are all.
  Settings during(const Numbers &steps, const std::string &key = "During") const;
  Numbers steps_of(const LoadCourse &course) const;

  /// A multiple of a course's curve.
  std::string formula(const LoadCourse &course, double value);

  /// The same for a load whose section begins in a @p step, where it must not be blended in.
  std::string formula_from(unsigned int step, const LoadCourse &course, double value);

  /// The same for all steps: it is 0 where the course does not act.
  std::string formula_throughout(const LoadCourse &course, double value);

  /// Calls add(settings, steps) for each run of steps that have the same settings, if any.
  void for_each_run(const std::function<Settings(unsigned int step)> &settings_in,
                    const std::function<void(Settings, const Numbers &)> &add) const;

  Deck &deck;
  const DeckMesh &mesh;
  CaseText text;
  const NodeForms forms;
  const bool is_mechanical, conducts;
  bool is_thermal = false, is_axisymmetric = false;
  std::map<DeckLoad::Family, LoadCourses> courses;

  // By step.
  std::vector<bool> is_small_strain;
  std::vector<bool> blends; ///< Some support moves on from where it finds the nodes.
  std::vector<std::string> step_names;

  // The names of sections, by the deck's index and then by step. Some are empty.
  std::vector<std::vector<std::string>> media, pivots;
  std::vector<std::string> bolts;

private:
  void add_geometry();
  void survey_steps();
  void add_steps();
};

// Each adds the sections for one part of a deck.
void translate_solids(Translation &translation);
void translate_contacts(Translation &translation);
void translate_ties(Translation &translation);
void translate_pivots_and_bolts(Translation &translation);
void translate_node_conditions(Translation &translation);
void translate_face_loads(Translation &translation);

/// Whether the sides of a pair that acts in the first step lie within each other.
bool starts_with_interference(const Deck &deck);

/// Adds a Boundary with @p equations that have 0 on the right.
void add_equations(Translation &translation, const std::vector<NodeForm> &equations,
                   const std::string &name, const SourceLocation &where);

/// "a + b"; "0" for none.
std::string sum_text(const std::vector<std::string> &terms);

inline std::string axis_key(const std::string &key, unsigned int direction) {
  return key + ' ' + "xyz"[direction];
}

inline void append(Settings &settings, const Settings &more) {
  settings.insert(settings.end(), more.begin(), more.end());
}

} // namespace tertium
