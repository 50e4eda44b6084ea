#include "deck/reading/card_readers.h"

#include <boost/algorithm/string/join.hpp>

namespace tertium {
namespace {

/// Sets of @p count constants, each followed by its temperature. A line holds up to 8 numbers.
TableRows read_sets(const Card &card, std::size_t count) {
  constexpr std::size_t per_line = 8;
  card.first_line();
  const std::size_t n_lines = (count + per_line) / per_line;
  if (card.lines.size() % n_lines != 0)
    throw InputError(card.lines.back().where,
                     formatted("%s needs %u constants and a temperature, %u to a line.",
                               card.title(), count, per_line));
  TableRows sets;
  for (std::size_t first = 0; first < card.lines.size(); first += n_lines) {
    std::vector<double> &set = sets.emplace_back();
    for (std::size_t k = 0; k <= count; ++k)
      set.push_back(card.lines[first + k / per_line].number(k % per_line));
  }
  std::stable_sort(sets.begin(), sets.end(),
                   [](const auto &a, const auto &b) { return a.back() < b.back(); });
  return sets;
}

std::string formula_in_theta(const TableRows &sets, std::size_t column) {
  TableRows rows;
  for (const std::vector<double> &set : sets)
    rows.push_back({set.back(), set[column]});
  return table_formula("theta", rows);
}

/// With no_index for a 0.
std::string formulas_in_theta(const TableRows &sets, const Numbers &columns) {
  std::vector<std::string> formulas;
  for (const unsigned int column : columns)
    formulas.push_back(column == no_index ? "0" : formula_in_theta(sets, column));
  return boost::join(formulas, ", ");
}

void read_material(const Card &card, DeckReading &reading) {
  const std::string name = card.required("name");
  const auto [entry, is_new] = reading.deck.materials.try_emplace(folded(name));
  if (!is_new)
    throw InputError(card.where, "The material " + in_quotes(name) + " is defined twice.");
  reading.open_material = &entry->second;
  entry->second.name = name;
  entry->second.where = card.where;
}

void read_elastic(const Card &card, DeckReading &reading) {
  DeckMaterial &material = reading.material(card);
  const std::string type = card.word("type", "iso");
  const auto set = [&](std::size_t count, const std::map<std::string, Numbers> &keys) {
    const TableRows sets = read_sets(card, count);
    material.elastic.clear();
    for (const auto &[key, columns] : keys)
      material.elastic.push_back({key, formulas_in_theta(sets, columns), card.lines[0].where});
    material.is_anisotropic = count > 2;
  };
  constexpr unsigned int zero = no_index;
  if (type == "iso" || type == "isotropic")
    set(2, {{"Youngs modulus", {0}}, {"Poisson ratio", {1}}});
  else if (type == "engineeringconstants")
    set(9,
        {{"Youngs moduli", {0, 1, 2}}, {"Poisson ratios", {3, 4, 5}}, {"Shear moduli", {6, 7, 8}}});
  else if (type == "ortho" || type == "orthotropic")
    set(9, {{"Elastic matrix", {0,    1,    2,    3, 4,    5,    zero, zero, zero, 6, zero,
                                zero, zero, zero, 7, zero, zero, zero, zero, zero, 8}}});
  else if (type == "aniso" || type == "anisotropic")
    set(21, {{"Elastic matrix",
              {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20}}});
  else
    reading.refuse(card, "type");
}

struct RubberForm {
  std::string model; ///< Empty if Tertium lacks it.
  std::vector<std::string> keys;
  std::size_t n_compliances;
};

RubberForm rubber_form(const Card &card) {
  const double given = card.number("n").value_or(1);
  const std::size_t order = given == 1 || given == 2 || given == 3 ? std::lround(given) : 0;
  const auto first = [](std::vector<std::string> keys, std::size_t count) {
    keys.resize(count);
    return keys;
  };
  if (card.flag("neohooke"))
    return {"Yeoh", {"C10"}, 1};
  if (card.flag("yeoh"))
    return {"Yeoh", {"C10", "C20", "C30"}, 3};
  if (card.flag("reducedpolynomial") && order > 0)
    return {"Yeoh", first({"C10", "C20", "C30"}, order), order};
  if (card.flag("ogden") && order > 0)
    return {"Ogden", first({"Mu1", "Alpha1", "Mu2", "Alpha2", "Mu3", "Alpha3"}, 2 * order), order};
  card.pass_over({"polynomial", "mooney-rivlin"});
  return {order == 1 && card.unasked().empty() ? "Mooney-Rivlin" : "", {"C10", "C01"}, 1};
}

void read_hyperelastic(const Card &card, DeckReading &reading) {
  DeckMaterial &material = reading.material(card);
  const auto [model, keys, n_compliances] = rubber_form(card);
  if (model.empty() && card.unasked().empty())
    reading.refuse(card, "n");
  if (model.empty())
    return;
  TableRows sets = read_sets(card, keys.size() + n_compliances);

  // This is what CalculiX takes for a D of 0.
  bool has_default = false;
  for (std::vector<double> &set : sets) {
    double shear = 0;
    for (std::size_t k = 0; k < keys.size(); ++k)
      shear += keys[k][0] == 'M' ? set[k] : keys[k] == "C10" || keys[k] == "C01" ? 2 * set[k] : 0;
    for (std::size_t k = 0; k < n_compliances; ++k)
      if (double &compliance = set[keys.size() + k]; compliance == 0) {
        compliance = std::pow(0.1 / shear, k + 1);
        has_default = true;
      }
  }
  if (has_default)
    reading.deck.notices.push_back("A D of 0 at " + card.where.text() +
                                   " is replaced as in CalculiX. D1 then gives a Poisson ratio of "
                                   "0.475.");
  material.rubber_model = model;
  material.elastic.clear();
  for (std::size_t k = 0; k < keys.size() + n_compliances; ++k)
    material.elastic.push_back(
        {k < keys.size() ? keys[k] : 'D' + std::to_string(k - keys.size() + 1),
         formula_in_theta(sets, k), card.lines[0].where});
}

TableRows read_hardening_curves(const Card &card) {
  TableRows rows;
  for (const std::vector<double> &set : read_sets(card, 2))
    rows.push_back({set[1], set[2], set[0]});
  return rows;
}

void read_plastic(const Card &card, DeckReading &reading) {
  DeckMaterial &material = reading.material(card);
  const std::string hardening = card.word("hardening", "isotropic");
  if (hardening != "isotropic" && hardening != "kinematic" && hardening != "combined") {
    reading.refuse(card, "hardening");
    return;
  }
  material.hardening = hardening;
  material.plastic_where = card.where;
  material.plastic = read_hardening_curves(card);
}

void read_cyclic_hardening(const Card &card, DeckReading &reading) {
  reading.material(card).cyclic = read_hardening_curves(card);
}

/// None if it is not isotropic.
Settings read_scalar(const Card &card, DeckReading &reading, const std::string &key) {
  const std::string type = card.word("type", "iso");
  const bool is_isotropic = type == "iso" || type == "isotropic";
  const TableRows sets = read_sets(card, is_isotropic ? 1 : 3);
  const auto is_even = [](const auto &set) { return set[0] == set[1] && set[0] == set[2]; };
  if (is_isotropic || (type == "ortho" && std::all_of(sets.begin(), sets.end(), is_even)))
    return {{key, formula_in_theta(sets, 0), card.lines[0].where}};
  reading.refuse(card, "type");
  return {};
}

void read_expansion(const Card &card, DeckReading &reading) {
  DeckMaterial &material = reading.material(card);
  material.expansion = read_scalar(card, reading, "Thermal expansion");
  material.expansion_zero = card.number("zero").value_or(0);
  if (!material.expansion.empty() && material.expansion[0].value == "0")
    material.expansion.clear();
}

void read_conductivity(const Card &card, DeckReading &reading) {
  reading.material(card).conductivity = read_scalar(card, reading, "Conductivity");
}

void read_specific_heat(const Card &card, DeckReading &reading) {
  reading.material(card).capacity = read_scalar(card, reading, "Heat capacity");
}

void read_density(const Card &card, DeckReading &reading) {
  const TableRows sets = read_sets(card, 1);
  reading.material(card).density = sets[0][0];
  if (formula_in_theta(sets, 0) != exact_text(sets[0][0]))
    reading.deck.refusals.add(card.where, "*DENSITY that changes with the temperature");
}

/// It is for the whole model in CalculiX, and for one material in Abaqus.
void read_damping(const Card &card, DeckReading &reading) {
  const bool has_parts = reading.deck.mesh.model.scopes.size() > 1;
  Settings &damping = has_parts ? reading.material(card).damping : reading.deck.damping;
  damping.clear();
  for (const auto &[parameter, key] :
       {std::pair("alpha", "Mass damping"), std::pair("beta", "Stiffness damping")})
    if (const double value = card.number(parameter).value_or(0); value != 0)
      damping.push_back({key, exact_text(value), card.where});
}

void read_orientation(const Card &card, DeckReading &reading) {
  const std::string system = card.word("system", "rectangular");
  if (system != "rectangular" && system != "cylindrical" && system != "r" && system != "c")
    reading.refuse(card, "system");
  if (card.word("definition", "coordinates") != "coordinates")
    reading.refuse(card, "definition");
  if (card.first_line().fields.size() == 1) {
    reading.deck.refusals.add(card.where, "*ORIENTATION from a distribution");
    return;
  }
  LocalAxes axes(card.first_line(), system.rfind('c', 0) == 0);
  if (card.lines.size() > 1 && card.lines[1].number(1) != 0) {
    if (const unsigned int axis = card.lines[1].whole_number(0) - 1;
        axis < 3 && !axes.is_cylindrical)
      axes.turn(axis, card.lines[1].number(1));
    else
      reading.deck.refusals.add(card.lines[1].where, "a turned *ORIENTATION that is cylindrical");
  }
  if (card.scope > 0 && reading.deck.mesh.model.scopes.at(card.scope).is_turned)
    reading.deck.refusals.add(card.where, "*ORIENTATION in an instance that is turned");
  reading.deck.orientations.insert_or_assign(folded(card.required("name")), axes);
}

void read_solid_section(const Card &card, DeckReading &reading) {
  reading.ignore(card, {"controls"});
  if (card.number("offset").value_or(0) != 0)
    reading.refuse(card, "offset");
  reading.deck.sections.push_back({card.required("elset"),
                                   reading.deck.mesh.elements_in(name_in(card, "elset")),
                                   name_in(card, "material"),
                                   {card.text("orientation"), card.scope, card.where},
                                   card.lines.empty() ? 1 : card.lines[0].number(0, 1)});
}

} // namespace

CardReaders material_readers() {
  return {{"material", read_material},
          {"elastic", read_elastic},
          {"hyperelastic", read_hyperelastic},
          {"plastic", read_plastic},
          {"cyclichardening", read_cyclic_hardening},
          {"expansion", read_expansion},
          {"conductivity", read_conductivity},
          {"specificheat", read_specific_heat},
          {"density", read_density},
          {"damping", read_damping},
          {"orientation", read_orientation},
          {"solidsection", read_solid_section}};
}

} // namespace tertium
