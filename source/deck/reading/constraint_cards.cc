#include "base/sort_uniquely.h"
#include "deck/reading/card_readers.h"
#include "mesh/cell_geometry.h"

namespace tertium {
namespace {

unsigned int single_node(const DeckMesh &mesh, const DeckMesh::Name &name) {
  const Numbers nodes = mesh.nodes_in(name);
  if (nodes.size() != 1)
    throw InputError(name.where, formatted("%s must be one node, but has %u.", in_quotes(name.text),
                                           nodes.size()));
  return nodes[0];
}

void read_tie(const Card &card, DeckReading &reading) {
  reading.ignore(card, {"type", "nothickness"});
  card.first_line();
  for (const DataLine &line : card.lines)
    reading.deck.ties.push_back({card.required("name"), card.where, name_in(card, line),
                                 name_in(card, line, 1), card.number("positiontolerance"),
                                 card.word("adjust") != "no", card.flag("cyclicsymmetry")});
}

void read_cyclic_symmetry_model(const Card &card, DeckReading &reading) {
  card.pass_over({"elset", "check"});
  card.required("n");
  if (card.number("ngraph").value_or(1) > 1)
    reading.unwritten.try_emplace("the further sectors of " + card.with("ngraph"), card.where);
  bool is_used = false;
  for (DeckTie &tie : reading.deck.ties)
    if (const std::string name = folded(card.text("tie"));
        tie.is_cyclic && (name.empty() || name == folded(tie.name))) {
      tie.n_sectors = card.number("n").value_or(0);
      tie.axis_from = card.first_line().point(0);
      tie.axis_to = card.first_line().point(3);
      is_used = tie.n_sectors > 1 && tie.axis_from != tie.axis_to;
    }
  if (!is_used)
    throw InputError(card.where, "*CYCLIC SYMMETRY MODEL needs a *TIE with CYCLIC SYMMETRY, an N "
                                 "above 1, and two different points on the axis.");
}

/// The first term may name a set. Each other then names one node, or as many as that.
void add_equations(const std::vector<std::tuple<Numbers, unsigned int, double>> &terms,
                   const SourceLocation &where, Deck &deck) {
  const std::size_t count = std::get<0>(terms.at(0)).size();
  for (std::size_t k = 0; k < count; ++k) {
    DeckEquation &equation = deck.equations.emplace_back(DeckEquation{{}, where});
    for (const auto &[nodes, dof, factor] : terms)
      equation.terms.push_back({{nodes.at(nodes.size() == 1 ? 0 : k), dof}, factor});
  }
}

void read_equation(const Card &card, DeckReading &reading) {
  if (card.has("remove") || card.has("removeall"))
    return;
  if (reading.is_in_step)
    reading.deck.refusals.add(card.where, "*EQUATION within a step");
  for (auto line = card.lines.begin(); line != card.lines.end();) {
    const SourceLocation where = line->where;
    const unsigned int count = (line++)->whole_number(0);
    std::vector<std::tuple<Numbers, unsigned int, double>> terms;
    for (; terms.size() < count && line != card.lines.end(); ++line)
      for (std::size_t field = 0; field < line->fields.size() && terms.size() < count; field += 3) {
        const Numbers nodes = reading.deck.mesh.nodes_in(name_in(card, *line, field));
        if (!terms.empty() && nodes.size() != 1)
          reading.deck.refusals.add(line->where, "*EQUATION with a set after its first term");
        const unsigned int dof = line->whole_number(field + 1);
        terms.emplace_back(terms.empty() || nodes.size() == 1 ? nodes : std::get<0>(terms[0]),
                           dof == 0 ? temperature_dof : dof, line->number(field + 2));
      }
    if (count == 0 || terms.size() < count)
      throw InputError(where, formatted("This equation is to have %u terms, but has %u. Each is a "
                                        "node, a degree of freedom and a factor.",
                                        count, terms.size()));
    add_equations(terms, where, reading.deck);
  }
}

void read_transform(const Card &card, DeckReading &reading) {
  const DeckMesh &mesh = reading.deck.mesh;
  const std::string type = card.word("type", "r");
  if (type != "r" && type != "c")
    reading.refuse(card, "type");
  const LocalAxes axes(card.first_line(), type == "c");
  for (const unsigned int node : mesh.nodes_in(name_in(card, "nset")))
    reading.deck.transforms[node] = axes.at(mesh.nodes.at(node));
}

void read_rigid_body(const Card &card, DeckReading &reading) {
  const DeckMesh &mesh = reading.deck.mesh;
  DeckPivot body{"", card.where, true, {}, {}, {}, {}, {}};
  for (const char *key : {"nset", "tienset", "pinnset", "elset"}) {
    if (!card.has(key))
      continue;
    body.name = card.required(key);
    if (key[0] == 'e')
      body.elements = mesh.elements_in(name_in(card, key));
    else
      for (const unsigned int node : mesh.nodes_in(name_in(card, key)))
        body.nodes.push_back(node);
  }
  if (body.name.empty())
    throw InputError(card.where, "*RIGID BODY needs an NSET or an ELSET.");
  sort_uniquely(body.nodes);
  if (card.has("refnode"))
    body.reference = single_node(mesh, name_in(card, "refnode"));
  if (card.has("rotnode"))
    body.rotation = single_node(mesh, name_in(card, "rotnode"));
  reading.deck.pivots.push_back(std::move(body));
}

void read_coupling(const Card &card, DeckReading &reading) {
  const DeckMesh &mesh = reading.deck.mesh;
  const DeckMesh::Name surface = name_in(card, "surface");
  reading.deck.pivots.push_back(
      {card.has("constraintname") ? card.text("constraintname") : surface.text,
       card.where,
       std::nullopt,
       {},
       mesh.nodes_of(surface),
       mesh.faces_in(surface),
       single_node(mesh, name_in(card, "refnode")),
       std::nullopt});
}

void read_kind_of_coupling(const Card &card, DeckReading &reading) {
  Deck &deck = reading.deck;
  if (deck.pivots.empty() || deck.pivots.back().is_rigid)
    throw InputError(card.where, card.title() + " must follow a *COUPLING.");
  DeckPivot &coupling = deck.pivots.back();
  const bool is_rigid = card.name == "kinematic";
  coupling.is_rigid = is_rigid;
  if (card.word("weightingmethod", "uniform") != "uniform")
    reading.refuse(card, "weightingmethod");
  if (deck.mesh.nodes_of(coupling.faces) == coupling.nodes)
    coupling.nodes.clear();
  else
    coupling.faces.clear();
  for (unsigned int dof = 1; dof <= deck.mesh.dimension && is_rigid && !card.lines.empty(); ++dof)
    if (std::none_of(card.lines.begin(), card.lines.end(), [&](const DataLine &line) {
          return line.whole_number(0) <= dof && dof <= line.whole_number(line.has(1) ? 1 : 0);
        }))
      deck.refusals.add(card.where, "*KINEMATIC with only some of the translations");
}

void read_pre_tension_section(const Card &card, DeckReading &reading) {
  const DeckMesh &mesh = reading.deck.mesh;
  if (card.has("element")) {
    card.pass_over({"node"});
    return;
  }
  const DeckMesh::Name surface = name_in(card, "surface");
  const ElementFaces faces = mesh.faces_in(surface);
  Vector3 outward;
  for (const ElementFace &face : faces)
    outward += vector_of(mesh.area_of(face));
  const Vector3 axis = card.lines.empty() ? outward : vector_of(card.lines[0].point(0));
  if (!std::isnormal(axis * outward))
    throw InputError(card.where, "*PRE-TENSION SECTION needs a surface of faces, and a direction "
                                 "across it.");
  reading.deck.bolts.push_back({surface.text,
                                card.where,
                                faces,
                                single_node(mesh, name_in(card, "node")),
                                {axis[0], axis[1], axis[2]},
                                axis * outward > 0 ? 1.0 : -1.0});
}

} // namespace

CardReaders constraint_readers() {
  return {{"tie", read_tie},
          {"cyclicsymmetrymodel", read_cyclic_symmetry_model},
          {"equation", read_equation},
          {"transform", read_transform},
          {"rigidbody", read_rigid_body},
          {"coupling", read_coupling},
          {"kinematic", read_kind_of_coupling},
          {"distributing", read_kind_of_coupling},
          {"pre-tensionsection", read_pre_tension_section}};
}

} // namespace tertium
