#include "deck/reading/card_readers.h"
#include "mesh/cell_geometry.h"

#include <boost/algorithm/string/case_conv.hpp>

namespace tertium {
namespace {

/// Takes the lines of one card into one family of its step.
class LoadTaker {
public:
  /// The keys of its amplitude begin with @p prefix.
  LoadTaker(const Card &card, DeckReading &reading, DeckLoad::Family family,
            const std::string &prefix = "")
      : card(card), deck(reading.deck), loads(list_of(card, reading, family)) {
    if (card.has(prefix + "amplitude"))
      common.amplitude = &named(deck.amplitudes, name_in(card, prefix + "amplitude"), "*AMPLITUDE");
    common.delay = card.number(prefix + "timedelay").value_or(0);
  }

  void add(const DataLine &line, const std::vector<DeckLoad::Target> &targets, double value) {
    const auto shared = std::make_shared<DeckLoad::Line>(common);
    shared->name = name_in(card, line).text;
    shared->where = line.where;
    for (const DeckLoad::Target &target : targets)
      loads.push_back({target, value, shared});
  }

  void add_at_nodes(const DataLine &line, const Numbers &dofs, double value) {
    std::vector<DeckLoad::Target> targets;
    for (const unsigned int node : deck.mesh.nodes_in(name_in(card, line)))
      for (const unsigned int dof : dofs)
        targets.emplace_back(node, dof);
    add(line, targets, value);
  }

  /// The label is a @p letter for a surface, and else that with the number of a face.
  void add_on_faces(const DataLine &line, char letter, double value) {
    const std::string label = line.word(1);
    const bool has_side = label.size() == 2 && label[1] >= '1' && label[1] <= '6';
    if (label.empty() || label[0] != letter || (label.size() > 1 && !has_side)) {
      deck.refusals.add(line.where,
                        card.title() + " of the kind " + in_quotes(boost::to_upper_copy(label)));
      return;
    }
    ElementFaces faces;
    if (!has_side)
      faces = deck.mesh.faces_in(name_in(card, line));
    for (const unsigned int element :
         has_side ? deck.mesh.elements_in(name_in(card, line)) : Numbers()) {
      const unsigned int side = faces.emplace(element, label[1] - '0').first->second;
      if (side > faces_of(deck.mesh.elements.at(element).shape).size())
        throw InputError(line.where, formatted("The element %u has no face %u.", element, side));
    }
    add(line, {faces.begin(), faces.end()}, value);
  }

  /// As in CalculiX, one replaces another if it has the same set and, for gravity, direction.
  void add_in_body(const DataLine &line, BodyLoad load, double value) {
    load.set = folded(name_in(card, line).text);
    if (line.has(0))
      load.elements = deck.mesh.elements_in(name_in(card, line));
    else
      for (const auto &element : deck.mesh.elements)
        load.elements.push_back(element.first);
    std::vector<BodyLoad> &all = deck.body_loads;
    const auto same = std::find_if(all.begin(), all.end(), [&](const BodyLoad &other) {
      return other.kind == load.kind && other.set == load.set && other.point == load.point &&
             (vector_of(other.direction) - vector_of(load.direction)).norm() < 1e-6;
    });
    const unsigned int index = same - all.begin();
    if (same == all.end())
      all.push_back(std::move(load));
    add(line, {{index, 0}}, value);
  }

  DeckLoad::Line common;

private:
  static std::vector<DeckLoad> &list_of(const Card &card, DeckReading &reading,
                                        DeckLoad::Family family) {
    const std::string operation = card.word("op", "mod");
    if (operation != "mod" && operation != "new")
      throw InputError(card.where, "OP must be MOD or NEW.");
    if (family == DeckLoad::support && reading.deck.steps.empty())
      return reading.deck.first_supports;
    DeckStep &step = reading.step(card);
    if (operation == "new" && step.loads.count(family) == 0)
      step.renewed.insert(family);
    return step.loads[family];
  }

  const Card &card;
  Deck &deck;
  std::vector<DeckLoad> &loads;
};

Numbers held_dofs(const DataLine &line) {
  static const std::map<std::string, Numbers> kinds{{"encastre", {1, 2, 3, 4, 5, 6}},
                                                    {"pinned", {1, 2, 3}},
                                                    {"xsymm", {1, 5, 6}},
                                                    {"ysymm", {2, 4, 6}},
                                                    {"zsymm", {3, 4, 5}},
                                                    {"xasymm", {2, 3, 4}},
                                                    {"yasymm", {1, 3, 5}},
                                                    {"zasymm", {1, 2, 6}}};
  if (const auto kind = kinds.find(line.word(1)); kind != kinds.end())
    return kind->second;
  const unsigned int first = line.whole_number(1);
  const unsigned int last = line.has(2) ? line.whole_number(2) : first;
  if (last == first && (first == 0 || first == temperature_dof))
    return {temperature_dof};
  if (first < 1 || last < first || last > 6)
    throw InputError(line.where, "The degrees of freedom must run from a first to a last one "
                                 "between 1 and 6, or be 11 for the temperature.");
  Numbers dofs;
  for (unsigned int dof = first; dof <= last; ++dof)
    dofs.push_back(dof);
  return dofs;
}

void read_boundary(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::support);
  taker.common.holds = card.flag("fixed");
  if (card.word("type", "displacement") != "displacement")
    reading.refuse(card, "type");
  for (const DataLine &line : card.lines)
    taker.add_at_nodes(line, held_dofs(line), line.number(3));
}

void read_temperature(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::temperature);
  for (const DataLine &line : card.lines)
    taker.add_at_nodes(line, {temperature_dof}, line.number(1));
}

void read_cload(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::nodal_force);
  for (const DataLine &line : card.lines) {
    const unsigned int dof = line.whole_number(1);
    if (dof < 1 || dof > 6)
      throw InputError(line.where, "The degree of freedom of a *CLOAD must be from 1 to 6.");
    taker.add_at_nodes(line, {dof}, line.number(2));
  }
}

void read_cflux(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::nodal_heat);
  for (const DataLine &line : card.lines)
    taker.add_at_nodes(line, {temperature_dof}, line.number(2));
}

Coordinates unit_vector_in(const DataLine &line, std::size_t first) {
  const Coordinates vector = line.point(first);
  const double norm = length(vector);
  if (!std::isnormal(norm))
    throw InputError(line.where, "This load needs a direction that is not zero.");
  return {vector[0] / norm, vector[1] / norm, vector[2] / norm};
}

void read_dload(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::distributed_force);
  for (const DataLine &line : card.lines)
    if (line.word(1) == "grav")
      taker.add_in_body(line, {BodyLoad::gravity, "", unit_vector_in(line, 3), {}, {}},
                        line.number(2));
    else if (line.word(1) == "centrif")
      taker.add_in_body(line,
                        {BodyLoad::centrifugal, "", unit_vector_in(line, 6), line.point(3), {}},
                        line.number(2));
    else
      taker.add_on_faces(line, 'p', line.number(2));
}

void read_dflux(const Card &card, DeckReading &reading) {
  LoadTaker taker(card, reading, DeckLoad::distributed_heat);
  for (const DataLine &line : card.lines)
    if (line.word(1) == "bf")
      taker.add_in_body(line, {BodyLoad::heat, "", {}, {}, {}}, line.number(2));
    else
      taker.add_on_faces(line, 's', line.number(2));
}

void read_film(const Card &card, DeckReading &reading) {
  LoadTaker sink(card, reading, DeckLoad::film_sink), film(card, reading, DeckLoad::film, "film");
  for (const DataLine &line : card.lines) {
    sink.add_on_faces(line, 'f', line.number(2));
    film.add_on_faces(line, 'f', line.number(3));
  }
}

void read_radiate(const Card &card, DeckReading &reading) {
  LoadTaker sink(card, reading, DeckLoad::radiation_sink);
  LoadTaker emissivity(card, reading, DeckLoad::emissivity, "radiation");
  if (emissivity.common.amplitude != nullptr)
    reading.refuse(card, "radiationamplitude");
  for (const DataLine &line : card.lines) {
    sink.add_on_faces(line, 'r', line.number(2));
    emissivity.add_on_faces(line, 'r', line.number(3));
  }
}

void read_initial_conditions(const Card &card, DeckReading &reading) {
  Deck &deck = reading.deck;
  const std::string type = card.word("type");
  if (type != "temperature" && type != "velocity") {
    reading.refuse(card, "type");
    return;
  }
  (type == "velocity" ? deck.velocities_where : deck.temperatures_where) = card.where;
  for (const DataLine &line : card.lines) {
    const unsigned int dof = type == "velocity" ? line.whole_number(1) : 1;
    if (dof < 1 || dof > 3)
      throw InputError(line.where, "The degree of freedom of a velocity must be from 1 to 3.");
    for (const unsigned int node : deck.mesh.nodes_in(name_in(card, line)))
      if (type == "velocity")
        deck.initial_velocities[node][dof - 1] = line.number(2);
      else
        deck.initial_temperatures[node] = line.number(1);
  }
}

} // namespace

CardReaders load_readers() {
  return {{"boundary", read_boundary},
          {"temperature", read_temperature},
          {"cload", read_cload},
          {"cflux", read_cflux},
          {"dload", read_dload},
          {"dsload", read_dload},
          {"dflux", read_dflux},
          {"dsflux", read_dflux},
          {"film", read_film},
          {"sfilm", read_film},
          {"radiate", read_radiate},
          {"sradiate", read_radiate},
          {"initialconditions", read_initial_conditions}};
}

} // namespace tertium
