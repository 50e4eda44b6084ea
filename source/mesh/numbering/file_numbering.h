#pragma once

#include "mesh/numbering/element_basis.h"

#include <map>

namespace tertium {

/// The nodes and elements of a mesh file, with the numbers that it gives them.
struct FileNumbering {
  struct Element {
    unsigned int number;
    ElementShape shape;
    std::vector<unsigned int> nodes; ///< Their numbers, in Abaqus's order.
  };

  bool empty() const { return cell_elements.empty(); }

  ElementMap map_of(const Element &element) const {
    ElementMap map{element.shape, {}};
    for (const unsigned int node : element.nodes)
      map.nodes.push_back(nodes.at(node));
    return map;
  }

  std::map<unsigned int, Coordinates> nodes; ///< Those of the elements.
  std::vector<Element> elements;
  std::vector<unsigned int> cell_elements; ///< The index of the one that each cell lies in.
  std::map<std::string, std::vector<unsigned int>> node_sets; ///< By folded name.
};

} // namespace tertium
