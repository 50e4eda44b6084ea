#pragma once

#include "base/text.h"
#include "deck/deck_mesh.h"
#include "deck/deck_step.h"
#include "deck/formula_text.h"
#include "deck/local_axes.h"
#include "deck/refusals.h"

namespace tertium {

/// A line of a parameter file, and the line of the deck that it comes from.
struct Setting {
  std::string key, value;
  SourceLocation where;
};
using Settings = std::vector<Setting>;

/// Its constants are settings of a `Solid` already.
struct DeckMaterial {
  std::string name;
  SourceLocation where;
  std::string rubber_model; ///< Empty if it has none.
  bool is_anisotropic = false;
  Settings elastic, expansion, conductivity, capacity, damping;
  std::optional<double> density;
  double expansion_zero = 0;

  std::string hardening; ///< Empty without plasticity.
  SourceLocation plastic_where;
  TableRows plastic, cyclic; ///< Strain, temperature and stress.
};

struct DeckSection {
  std::string name;
  Numbers elements;
  DeckMesh::Name material, orientation;
  double thickness;
};

/// A *SURFACE INTERACTION, as it is from some step on.
struct Interaction {
  enum Behavior { hard, linear, soft, tied } behavior = hard;
  SourceLocation where, behavior_where, friction_where;

  /// Of a linear or soft one: pressures and overclosures. It goes on beyond them.
  TableRows overclosures;

  double friction = 0, stick_slope = 0, frictional_heat = 0;
  TableRows conductance; ///< Pressure, temperature and value.
};

/// A slave or a master.
struct DeckSurface {
  std::string name;
  ElementFaces faces;
};

struct ContactPair {
  DeckSurface slave, master; ///< With no faces, they are all outer ones.
  DeckMesh::Name interaction;
  std::optional<double> adjust, clearance;            ///< An infinite reach takes the whole slave.
  std::map<unsigned int, bool> is_on_from{{0, true}}; ///< By step.
};

struct DeckTie {
  std::string name;
  SourceLocation where;
  DeckMesh::Name slave, master;
  std::optional<double> tolerance;
  bool moves_nodes, is_cyclic;

  // Of cyclic symmetry.
  double n_sectors = 0;
  Coordinates axis_from{}, axis_to{};
};

/// A node and a degree of freedom, as a deck counts those.
using NodeDof = std::pair<unsigned int, unsigned int>;
constexpr unsigned int temperature_dof = 11;

struct DeckEquation {
  std::vector<std::pair<NodeDof, double>> terms;
  SourceLocation where;
};

/// A *RIGID BODY or a *COUPLING.
struct DeckPivot {
  std::string name;
  SourceLocation where;
  std::optional<bool> is_rigid;
  Numbers elements, nodes; ///< It has one of these three.
  ElementFaces faces;
  std::optional<unsigned int> reference, rotation; ///< Nodes.
};

struct PreTension {
  std::string name;
  SourceLocation where;
  ElementFaces faces;
  unsigned int node;
  Coordinates axis;
  double sign; ///< −1 if a positive force is a push.
};

/// What an input file of CalculiX or Abaqus says.
struct Deck {
  Deck(InpModel model, Refusals &refusals) : mesh(std::move(model)), refusals(refusals) {}

  bool has_step(bool (DeckStep::*is)() const) const {
    return std::any_of(steps.begin(), steps.end(), std::mem_fn(is));
  }

  /// As it is in a @p step. Throws InputError if there is none.
  const Interaction &interaction(const DeckMesh::Name &name, unsigned int step) const;

  /// CalculiX takes 0 where none is given.
  double initial_temperature(unsigned int node) const {
    const auto found = initial_temperatures.find(node);
    return found == initial_temperatures.end() ? 0 : found->second;
  }

  const DeckMesh mesh;
  Refusals &refusals;
  std::vector<std::string> notices;
  std::vector<std::string> heading;
  Settings constants;

  // Those with names go by the folded ones.
  std::map<std::string, DeckMaterial> materials;
  std::map<std::string, LocalAxes> orientations;
  std::vector<DeckSection> sections;
  Settings damping;

  std::map<std::string, std::map<unsigned int, Interaction>> interactions; ///< And by step.
  std::vector<ContactPair> pairs;
  std::vector<DeckTie> ties;
  std::vector<DeckEquation> equations;
  std::map<unsigned int, Matrix3> transforms; ///< By node, with an axis in each row.
  std::vector<DeckPivot> pivots;
  std::vector<PreTension> bolts;

  std::map<unsigned int, double> initial_temperatures;
  std::map<unsigned int, Coordinates> initial_velocities;
  SourceLocation temperatures_where, velocities_where;

  std::map<std::string, Amplitude> amplitudes;
  std::map<std::string, TimePoints> time_points;
  std::vector<BodyLoad> body_loads;
  std::vector<DeckLoad> first_supports; ///< From before the first step.
  std::vector<DeckStep> steps;
};

/// The entry of this @p name. Throws InputError if there is none.
template <typename Entry>
const Entry &named(const std::map<std::string, Entry> &entries, const DeckMesh::Name &name,
                   const char *kind) {
  if (const auto found = entries.find(folded(name.text)); found != entries.end())
    return found->second;
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const auto &entry : entries)
    names.push_back(entry.first);
  throw InputError(name.where, std::string("The deck has no ") + kind + ' ' + in_quotes(name.text) +
                                   ". " + suggestion(name.text, names));
}

inline const Interaction &Deck::interaction(const DeckMesh::Name &name, unsigned int step) const {
  return std::prev(named(interactions, name, "*SURFACE INTERACTION").upper_bound(step))->second;
}

} // namespace tertium
