#include "deck/results/shown_mesh.h"

namespace tertium {
namespace {

/// CalculiX goes round a face as seen from outside: its vertices first, and then its edges.
Numbers nodes_from_outside(const DeckMesh &mesh, const ElementFace &face) {
  const DeckMesh::Element &element = mesh.elements.at(face.first);
  LocalNodes corners = faces_of(element.shape)[face.second - 1];
  const bool starts_at_last = (element.shape == ElementShape::hexahedron && face.second == 1) ||
                              (element.shape == ElementShape::tetrahedron && face.second == 4);
  if (mesh.dimension == 3)
    std::reverse(corners.begin() + (starts_at_last ? 0 : 1), corners.end());
  Numbers nodes;
  for (const unsigned int corner : corners)
    nodes.push_back(element.nodes[corner]);
  for (std::size_t k = 0; k < corners.size(); ++k)
    for (const auto &[from, to, middle] : element.edge_nodes())
      if (std::minmax(from, to) == std::minmax(nodes[k], nodes[(k + 1) % corners.size()]))
        nodes.push_back(middle);
  return nodes;
}

} // namespace

ShownMesh::ShownMesh(const Deck &deck) {
  const DeckMesh &mesh = deck.mesh;
  for (const unsigned int node : mesh.meshed_nodes)
    nodes[node] = mesh.nodes.at(node);
  for (const auto &[number, element] : mesh.elements)
    elements[number] = element.nodes;
  unsigned int last = mesh.nodes.rbegin()->first;
  for (const PreTension &bolt : deck.bolts) {
    std::map<unsigned int, unsigned int> numbers;
    for (const ElementFace &face : bolt.faces)
      for (const unsigned int node : nodes_from_outside(mesh, face))
        if (numbers.try_emplace(node, last + 1).second)
          nodes[++last] = mesh.nodes.at(node);
    for (const auto &[number, element] : mesh.elements) {
      Vector3 centre;
      for (const unsigned int node : element.nodes)
        centre += vector_of(mesh.nodes.at(node)) / static_cast<double>(element.nodes.size());
      for (unsigned int &node : elements[number])
        if (const auto copy = numbers.find(node);
            copy != numbers.end() &&
            bolt.sign * (centre - vector_of(mesh.nodes.at(node))) * vector_of(bolt.axis) < 0)
          node = copies.emplace_back(Copy{number, node, copy->second}).number;
    }
  }
}

} // namespace tertium
