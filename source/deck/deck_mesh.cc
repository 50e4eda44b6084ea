#include "deck/deck_mesh.h"

#include "base/number_text.h"
#include "base/sort_uniquely.h"
#include "mesh/cell_geometry.h"

namespace tertium {

std::vector<std::array<unsigned int, 3>> DeckMesh::Element::edge_nodes() const {
  std::vector<std::array<unsigned int, 3>> triples;
  for (std::size_t place = vertex_count(shape); place < nodes.size(); ++place) {
    const auto [from, to] = edges_of(shape).at(triples.size());
    triples.push_back({nodes[from], nodes[to], nodes[place]});
  }
  return triples;
}

DeckMesh::DeckMesh(InpModel parsed) : model(std::move(parsed)) {
  for (const InpScope &scope : model.scopes) {
    for (const auto &[label, index] : scope.node_of_label)
      nodes[scope.node_offset + label] = scope.nodes[index];
    for (const InpElement &given : scope.elements) {
      Element element{{scope.element_offset + given.label, given.type->shape, given.node_labels},
                      folded(given.type->name),
                      {model.file_names[given.place.file], given.place.line}};
      if (given.type->dimension() < 2 ||
          element.nodes.size() > vertex_count(element.shape) + edges_of(element.shape).size())
        continue;
      for (unsigned int &node : element.nodes) {
        if (scope.node_of_label.count(node) == 0)
          throw InputError(element.where,
                           formatted("The element uses node %u, which no *Node defines.", node));
        meshed_nodes.push_back(node += scope.node_offset);
      }
      dimension = std::max(dimension, given.type->dimension());
      elements.emplace(element.number, std::move(element));
    }
  }
  sort_uniquely(meshed_nodes);
  if (elements.empty())
    throw InputError({model.file_names[0]},
                     "The deck has no solid elements. It lists them under *ELEMENT, TYPE=...");
  for (auto &node : nodes)
    node.second[2] *= dimension - 2;
}

std::pair<unsigned int, std::string> DeckMesh::home_of(const Name &name,
                                                       InpSets InpScope::*sets) const {
  const std::string key = folded(inp_name(name.text));
  if (name.scope >= model.scopes.size())
    throw InputError(name.where, "This card is in no instance of the deck.");
  if ((model.scopes[name.scope].*sets).count(key) == 0)
    for (unsigned int scope = 1; scope < model.scopes.size(); ++scope)
      if (const std::string opening = folded(model.scopes[scope].name) + '.';
          key.rfind(opening, 0) == 0)
        return {scope, key.substr(opening.size())};
  return {name.scope, key};
}

std::pair<unsigned int, const InpSet *> DeckMesh::find(const Name &name, InpSets InpScope::*sets,
                                                       const std::string &kind) const {
  const auto [scope, key] = home_of(name, sets);
  const InpSets &known = model.scopes[scope].*sets;
  if (const auto found = known.find(key); found != known.end())
    return {scope, &found->second};
  std::vector<std::string> names;
  for (const auto &entry : known)
    names.push_back(entry.second.name);
  throw InputError(name.where, "The deck has no " + kind + ' ' + in_quotes(name.text) + ". " +
                                   suggestion(name.text, names));
}

Numbers DeckMesh::elements_in(const InpRanges &ranges, unsigned int home) const {
  Numbers found;
  visit_inp_labels(model, ranges, home, &InpScope::element_of_label,
                   [&](unsigned int scope, unsigned int label, unsigned int /*index*/) {
                     if (const unsigned int number = model.scopes[scope].element_offset + label;
                         elements.count(number) > 0)
                       found.push_back(number);
                   });
  sort_uniquely(found);
  return found;
}

Numbers DeckMesh::nodes_in(const InpSet &set, unsigned int home) const {
  Numbers found;
  visit_inp_labels(model, set.nodes, home, &InpScope::node_of_label,
                   [&](unsigned int scope, unsigned int label, unsigned int /*index*/) {
                     found.push_back(model.scopes[scope].node_offset + label);
                   });
  for (const unsigned int element : elements_in(set.elements, home))
    found.insert(found.end(), elements.at(element).nodes.begin(), elements.at(element).nodes.end());
  sort_uniquely(found);
  return found;
}

Numbers DeckMesh::nodes_in(const Name &name) const {
  const auto [home, key] = home_of(name, &InpScope::node_sets);
  if (const std::optional<unsigned int> label = to_number<unsigned int>(key);
      label && model.scopes[home].node_of_label.count(*label) > 0)
    return {model.scopes[home].node_offset + *label};
  const auto [scope, set] = find(name, &InpScope::node_sets, "node or node set");
  return nodes_in(*set, scope);
}

Numbers DeckMesh::elements_in(const Name &name) const {
  const auto [home, key] = home_of(name, &InpScope::element_sets);
  if (const std::optional<unsigned int> label = to_number<unsigned int>(key);
      label && model.scopes[home].element_of_label.count(*label) > 0)
    return elements_in({{0, *label, *label, 1}}, home);
  const auto [scope, set] = find(name, &InpScope::element_sets, "element or element set");
  return elements_in(set->elements, scope);
}

const ElementFaces &DeckMesh::outer_faces() const {
  if (outer)
    return *outer;
  std::map<std::set<unsigned int>, ElementFace> unmatched;
  for (const auto &[number, element] : elements)
    for (unsigned int side = 1; side <= faces_of(element.shape).size(); ++side) {
      const Numbers vertices = vertices_of({number, side});
      const std::set<unsigned int> key(vertices.begin(), vertices.end());
      if (key.size() >= dimension && unmatched.erase(key) == 0)
        unmatched.emplace(key, ElementFace(number, side));
    }
  outer.emplace();
  for (const auto &entry : unmatched)
    outer->insert(entry.second);
  return *outer;
}

ElementFaces DeckMesh::outer_faces_at(const Numbers &given, double least_share) const {
  ElementFaces faces;
  for (const ElementFace &face : outer_faces()) {
    const Numbers vertices = vertices_of(face);
    const auto count = std::count_if(vertices.begin(), vertices.end(), [&](unsigned int node) {
      return std::binary_search(given.begin(), given.end(), node);
    });
    if (static_cast<double>(count) >= least_share * static_cast<double>(vertices.size()))
      faces.insert(face);
  }
  return faces;
}

const ElementFaces &DeckMesh::faces_in(const InpSet &surface, unsigned int home) const {
  const auto [known, is_new] = known_surfaces.try_emplace(&surface);
  if (!is_new)
    return known->second;
  ElementFaces faces;
  for (const InpSurfacePiece &piece : surface.pieces)
    for (const unsigned int element : elements_in(piece.elements, home)) {
      const std::size_t n_sides = faces_of(elements.at(element).shape).size();
      if (piece.face > n_sides)
        throw InputError(
            {model.file_names[piece.place.file], piece.place.line},
            formatted("The element %u has the faces S1 to S%u only.", element, n_sides));
      for (unsigned int side = 1; side <= n_sides; ++side)
        if (piece.face == 0 ? outer_faces().count({element, side}) > 0 : side == piece.face)
          faces.emplace(element, side);
    }
  if (faces.empty() && surface.operands.empty())
    faces = outer_faces_at(nodes_in(surface, home), 1);
  for (const auto &operand : surface.operands) {
    const unsigned int scope = operand.first == 0 ? home : operand.first;
    const ElementFaces &others = faces_in(model.scopes[scope].surfaces.at(operand.second), scope);
    if (&operand == surface.operands.data() || surface.combination == InpSet::unite)
      faces.insert(others.begin(), others.end());
    else
      for (const ElementFace &face : ElementFaces(faces))
        if ((others.count(face) > 0) == (surface.combination == InpSet::subtract))
          faces.erase(face);
  }
  return known->second = faces;
}

ElementFaces DeckMesh::faces_in(const Name &surface) const {
  const auto [scope, set] = find(surface, &InpScope::surfaces, "surface");
  return faces_in(*set, scope);
}

Numbers DeckMesh::nodes_of(const Name &surface) const {
  const auto [scope, set] = find(surface, &InpScope::surfaces, "surface");
  return set->pieces.empty() && set->operands.empty() ? nodes_in(*set, scope)
                                                      : nodes_of(faces_in(*set, scope));
}

Numbers DeckMesh::vertices_of(const ElementFace &face) const {
  const Element &element = elements.at(face.first);
  Numbers vertices = faces_of(element.shape)[face.second - 1];
  for (unsigned int &vertex : vertices)
    vertex = element.nodes[vertex];
  return vertices;
}

Numbers DeckMesh::nodes_of(const ElementFace &face) const {
  const Numbers vertices = vertices_of(face);
  Numbers found = vertices;
  for (const auto &[from, to, middle] : elements.at(face.first).edge_nodes())
    if (std::count(vertices.begin(), vertices.end(), from) > 0 &&
        std::count(vertices.begin(), vertices.end(), to) > 0)
      found.push_back(middle);
  return found;
}

Numbers DeckMesh::nodes_of(const ElementFaces &faces) const {
  Numbers found;
  for (const ElementFace &face : faces)
    for (const unsigned int node : nodes_of(face))
      found.push_back(node);
  sort_uniquely(found);
  return found;
}

Coordinates DeckMesh::centre_of(const ElementFace &face) const {
  const Numbers vertices = vertices_of(face);
  Coordinates centre{};
  for (const unsigned int vertex : vertices)
    for (unsigned int d = 0; d < 3; ++d)
      centre[d] += nodes.at(vertex)[d] / static_cast<double>(vertices.size());
  return centre;
}

Coordinates DeckMesh::area_of(const ElementFace &face) const {
  const Numbers vertices = vertices_of(face);
  const auto edge = [&](std::size_t from, std::size_t to) {
    const Coordinates &a = nodes.at(vertices[from]), &b = nodes.at(vertices[to]);
    return Coordinates{b[0] - a[0], b[1] - a[1], b[2] - a[2]};
  };
  if (vertices.size() == 2)
    return cross(edge(0, 1), {0, 0, 1});
  const Coordinates twice = cross(edge(1, vertices.size() == 3 ? 0 : 3), edge(0, 2));
  return {twice[0] / 2, twice[1] / 2, twice[2] / 2};
}

ElementMap DeckMesh::map_of(const Element &element) const {
  ElementMap map{element.shape, {}};
  for (const unsigned int node : element.nodes)
    map.nodes.push_back(nodes.at(node));
  return map;
}

} // namespace tertium
