#include "deck/reading/card_readers.h"

namespace tertium {
namespace {

constexpr double whole_slave = std::numeric_limits<double>::infinity();

void read_surface_interaction(const Card &card, DeckReading &reading) {
  reading.open_interaction = &reading.deck.interactions[folded(card.required("name"))][0];
  *reading.open_interaction = {};
  reading.open_interaction->where = card.where;
}

void read_change(const Card &card, DeckReading &reading) {
  Deck &deck = reading.deck;
  reading.step(card);
  const unsigned int step = deck.steps.size() - 1;
  const DeckMesh::Name name = name_in(card, "interaction");
  const Interaction before = deck.interaction(name, step);
  reading.open_interaction = &(deck.interactions[folded(name.text)][step] = before);
}

/// The pressure is 1% of @p touching at a @p clearance, and grows by a factor of 100 with each such
/// distance.
TableRows exponential_rows(double clearance, double touching) {
  TableRows rows;
  for (int decade = -2; decade <= 12; ++decade)
    rows.push_back({touching * std::pow(10, decade), clearance * decade / 2});
  return rows;
}

void read_surface_behavior(const Card &card, DeckReading &reading) {
  Interaction &interaction = reading.interaction(card);
  reading.ignore(card, {"penalty", "direct", "augmentedlagrange"});
  const std::string law = card.word("pressure-overclosure", "hard");
  interaction.behavior_where = card.where;
  interaction.behavior = Interaction::soft;
  TableRows &rows = interaction.overclosures = {};
  if (law == "hard" || law == "tied") {
    interaction.behavior = law == "hard" ? Interaction::hard : Interaction::tied;
  } else if (law == "linear") {
    interaction.behavior = Interaction::linear;
    rows = {{0, 0}, {card.first_line().number(0), 1}};
  } else if (law == "exponential") {
    rows = exponential_rows(card.first_line().number(0), card.first_line().number(1));
  } else if (law == "tabular") {
    for (const DataLine &line : card.lines)
      rows.push_back({line.number(0), line.number(1)});
  } else {
    reading.refuse(card, "pressure-overclosure");
    return;
  }
  const bool has_law = law != "hard" && law != "tied";
  if (has_law && (rows.size() < 2 || !std::is_sorted(rows.begin(), rows.end()) ||
                  !(rows.back()[0] > rows.front()[0])))
    throw InputError(card.where, "The pressure of this *SURFACE BEHAVIOR must grow with the "
                                 "overclosure. Give it positive constants, or a rising table.");
}

void read_friction(const Card &card, DeckReading &reading) {
  Interaction &interaction = reading.interaction(card);
  reading.ignore(card, {"sliptolerance", "elasticslip", "lagrange"});
  if (card.has("rough"))
    return;
  if (card.lines.size() > 1)
    reading.deck.refusals.add(card.where, "*FRICTION with a table");
  interaction.friction = card.first_line().number(0);
  interaction.stick_slope = card.first_line().number(1);
  interaction.friction_where = card.where;
}

void read_gap_conductance(const Card &card, DeckReading &reading) {
  TableRows &rows = reading.interaction(card).conductance = {};

  // Abaqus takes the second column for a clearance, unless it is told otherwise.
  if (!card.flag("pressure") && reading.deck.mesh.model.scopes.size() > 1)
    reading.deck.refusals.add(card.where, "*GAP CONDUCTANCE over the clearance");
  for (const DataLine &line : card.lines)
    rows.push_back({line.number(1), line.number(2), line.number(0)});
}

void read_gap_heat_generation(const Card &card, DeckReading &reading) {
  const DataLine line = card.lines.empty() ? DataLine() : card.lines[0];
  reading.interaction(card).frictional_heat = line.number(0, 1);
  if (line.number(1, 0.5) != 0.5)
    reading.deck.refusals.add(line.where, "*GAP HEAT GENERATION that is not shared evenly");
  if (line.number(2) > 0)
    reading.deck.refusals.add(line.where, "*GAP HEAT GENERATION at a given speed");
}

/// Nodes that lie on no whole face, as on an edge, touch with the faces around them.
DeckSurface contact_surface(const DeckMesh &mesh, const DeckMesh::Name &name) {
  DeckSurface surface{name.text, mesh.faces_in(name)};
  const Numbers all = mesh.nodes_of(name), covered = mesh.nodes_of(surface.faces);
  Numbers rest;
  std::set_difference(all.begin(), all.end(), covered.begin(), covered.end(),
                      std::back_inserter(rest));
  if (!rest.empty())
    surface.faces.merge(mesh.outer_faces_at(rest, 0.25));
  if (surface.faces.empty())
    throw InputError(name.where, "The surface " + in_quotes(name.text) +
                                     " has no face of a solid element, so nothing can touch it.");
  return surface;
}

/// From the plane of the master's nearest face; negative inside.
double gap_at(const DeckMesh &mesh, unsigned int node, const ElementFaces &master) {
  std::pair<double, double> nearest{whole_slave, 0};
  for (const ElementFace &face : master) {
    const Vector3 offset = vector_of(mesh.nodes.at(node)) - vector_of(mesh.centre_of(face));
    const Vector3 area = vector_of(mesh.area_of(face));
    nearest = std::min(nearest, {offset.norm(), offset * area / area.norm()});
  }
  return nearest.second;
}

/// A set of nodes becomes the distance that parts them from the other nodes of the slave.
std::optional<double> read_adjust(const Card &card, const DeckReading &reading,
                                  const ContactPair &pair) {
  const std::string text = card.text("adjust");
  if (text.empty() || std::isalpha(static_cast<unsigned char>(text[0])) == 0)
    return card.number("adjust");
  const DeckMesh &mesh = reading.deck.mesh;
  const Numbers moved = mesh.nodes_in(name_in(card, "adjust")),
                all = mesh.nodes_of(pair.slave.faces);
  if (std::includes(moved.begin(), moved.end(), all.begin(), all.end()))
    return whole_slave;
  double widest_moved = 0, narrowest_left = whole_slave;
  for (const unsigned int node : all)
    if (const double gap = gap_at(mesh, node, pair.master.faces);
        std::binary_search(moved.begin(), moved.end(), node))
      widest_moved = std::max(widest_moved, gap);
    else
      narrowest_left = std::min(narrowest_left, gap);
  if (!(widest_moved < narrowest_left))
    reading.deck.refusals.add(card.where,
                              "*CONTACT PAIR, ADJUST with a set that leaves out nearer nodes");
  return std::min(1.1 * widest_moved, (widest_moved + narrowest_left) / 2);
}

void read_contact_pair(const Card &card, DeckReading &reading) {
  const DeckMesh &mesh = reading.deck.mesh;
  reading.ignore(card, {"smallsliding", "supplementaryconstraints", "tracking"});
  static const std::set<std::string> types{
      "", "nodetosurface", "surfacetosurface", "mortar", "linmortar", "pglinmortar", "pgmortar"};
  if (types.count(card.word("type")) == 0)
    reading.refuse(card, "type");
  card.first_line();
  for (const DataLine &line : card.lines) {
    ContactPair pair{contact_surface(mesh, name_in(card, line)),
                     contact_surface(mesh, name_in(card, line, line.has(1) ? 1 : 0)),
                     name_in(card, "interaction"), std::nullopt, std::nullopt};
    pair.adjust = read_adjust(card, reading, pair);
    reading.deck.pairs.push_back(std::move(pair));
  }
}

ContactPair &pair_of(Deck &deck, const std::string &slave, const std::string &master,
                     const SourceLocation &where) {
  for (ContactPair &pair : deck.pairs)
    if (folded(pair.slave.name) == folded(slave) && folded(pair.master.name) == folded(master))
      return pair;
  throw InputError(where, "No *CONTACT PAIR has the slave " + in_quotes(slave) +
                              " and the master " + in_quotes(master) + '.');
}

void read_clearance(const Card &card, DeckReading &reading) {
  card.required("value");
  ContactPair &pair =
      pair_of(reading.deck, card.required("slave"), card.required("master"), card.where);
  pair.clearance = card.number("value");
  pair.adjust = whole_slave;
}

void read_model_change(const Card &card, DeckReading &reading) {
  reading.step(card);
  const bool adds = card.flag("add");
  if (card.word("type") != "contactpair") {
    card.pass_over({"remove"});
    reading.deck.refusals.add(card.where, "*MODEL CHANGE of elements");
    return;
  }
  if (adds == card.flag("remove"))
    throw InputError(card.where, "*MODEL CHANGE needs either ADD or REMOVE.");
  for (const DataLine &line : card.lines)
    pair_of(reading.deck, name_in(card, line).text, name_in(card, line, 1).text, line.where)
        .is_on_from[reading.deck.steps.size() - 1] = adds;
}

/// Abaqus's general contact.
void read_contact(const Card &card, DeckReading &reading) {
  card.pass_over({"op"});
  if (reading.is_in_step)
    reading.deck.refusals.add(card.where, "*CONTACT within a step");
}

void read_contact_inclusions(const Card &card, DeckReading &reading) {
  if (!card.flag("allexterior"))
    reading.deck.refusals.add(card.where, "*CONTACT INCLUSIONS without ALL EXTERIOR");
  reading.deck.interactions[""][0].where = card.where;
  reading.deck.pairs.push_back(
      {{"all", {}}, {"faces", {}}, {"", 0, card.where}, 0.0, std::nullopt});
}

void read_contact_property_assignment(const Card &card, DeckReading &reading) {
  std::vector<ContactPair> &pairs = reading.deck.pairs;
  for (const DataLine &line : card.lines)
    if (line.has(0) || line.has(1) || pairs.empty() || !pairs.back().slave.faces.empty())
      reading.deck.refusals.add(line.where, "*CONTACT PROPERTY ASSIGNMENT to single surfaces");
    else
      pairs.back().interaction = name_in(card, line, 2);
}

} // namespace

CardReaders contact_readers() {
  return {{"surfaceinteraction", read_surface_interaction},
          {"changefriction", read_change},
          {"changesurfacebehavior", read_change},
          {"surfacebehavior", read_surface_behavior},
          {"friction", read_friction},
          {"gapconductance", read_gap_conductance},
          {"gapheatgeneration", read_gap_heat_generation},
          {"contactpair", read_contact_pair},
          {"clearance", read_clearance},
          {"modelchange", read_model_change},
          {"contact", read_contact},
          {"contactinclusions", read_contact_inclusions},
          {"contactpropertyassignment", read_contact_property_assignment}};
}

} // namespace tertium
