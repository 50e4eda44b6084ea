#pragma once

#include "mesh/numbering/file_numbering.h"
#include "mesh/readers/inp/inp_model.h"

#include <set>

namespace tertium {

using Numbers = std::vector<unsigned int>;

/// The number of an element, and the n of its face Sn.
using ElementFace = std::pair<unsigned int, unsigned int>;
using ElementFaces = std::set<ElementFace>;

/// The nodes, elements and sets of a deck, with one run of numbers for all its instances. Names are
/// looked up from a scope. What is not there is an InputError at the given place.
class DeckMesh {
public:
  struct Element : FileNumbering::Element {
    /// For each edge that has a node in its middle: its two ends, and that.
    std::vector<std::array<unsigned int, 3>> edge_nodes() const;

    std::string type; ///< In lower case.
    SourceLocation where;
  };

  struct Name {
    std::string text;
    unsigned int scope;
    SourceLocation where;
  };

  explicit DeckMesh(InpModel model);

  /// A set, or one number. Both give rising numbers.
  Numbers nodes_in(const Name &name) const;
  Numbers elements_in(const Name &name) const;

  /// The faces of a surface. If it lists nodes, they are the outer faces between those.
  ElementFaces faces_in(const Name &surface) const;
  Numbers nodes_of(const Name &surface) const;

  /// The outer faces with at least @p least_share of their vertices among the rising @p nodes.
  ElementFaces outer_faces_at(const Numbers &nodes, double least_share) const;

  /// Its vertices, and then the nodes on its edges.
  Numbers nodes_of(const ElementFace &face) const;
  Numbers nodes_of(const ElementFaces &faces) const;
  Numbers vertices_of(const ElementFace &face) const;

  Coordinates centre_of(const ElementFace &face) const;

  /// The outward normal times the area, as its vertices give them.
  Coordinates area_of(const ElementFace &face) const;

  ElementMap map_of(const Element &element) const;

  /// Whether some element has it.
  bool is_meshed(unsigned int node) const {
    return std::binary_search(meshed_nodes.begin(), meshed_nodes.end(), node);
  }

  const InpModel model;
  unsigned int dimension = 0;
  std::map<unsigned int, Coordinates> nodes;
  Numbers meshed_nodes;
  std::map<unsigned int, Element> elements;

private:
  /// The scope in which a @p name is to be sought, and what is left of it.
  std::pair<unsigned int, std::string> home_of(const Name &name, InpSets InpScope::*sets) const;
  std::pair<unsigned int, const InpSet *> find(const Name &name, InpSets InpScope::*sets,
                                               const std::string &kind) const;
  Numbers nodes_in(const InpSet &set, unsigned int home) const;
  Numbers elements_in(const InpRanges &ranges, unsigned int home) const;
  const ElementFaces &faces_in(const InpSet &surface, unsigned int home) const;
  const ElementFaces &outer_faces() const;

  mutable std::map<const InpSet *, ElementFaces> known_surfaces;
  mutable std::optional<ElementFaces> outer;
};

} // namespace tertium
