#pragma once

#include "deck/deck.h"

namespace tertium {

/// A sum of unknowns of meshed nodes, with their factors. The degrees of freedom are 1 to 3 along
/// the axes of the mesh, and that of the temperature.
using NodeForm = std::map<NodeDof, double>;

/// What a deck's degrees of freedom stand for. Those of a node with a *TRANSFORM are turned. Those
/// of a node outside the mesh are what an *EQUATION makes them.
class NodeForms {
public:
  explicit NodeForms(const Deck &deck);

  /// Empty for one that is always 0, as that across a plane. None if nothing ties it to the mesh.
  std::optional<NodeForm> of(const NodeDof &dof) const;

  /// The equations that are left, each with 0 on its right side.
  std::vector<std::pair<NodeForm, SourceLocation>> equations;

private:
  NodeForm turned(const NodeDof &dof) const;
  void substitute(NodeForm &form) const;
  bool is_outside(const NodeForm::value_type &term) const {
    return !deck.mesh.is_meshed(term.first.first);
  }

  const Deck &deck;
  std::map<NodeDof, NodeForm> outside;
};

/// Adds a multiple of @p other, and drops what cancels.
void add_form(NodeForm &form, double factor, const NodeForm &other);

/// "2 * x(5) - y(7) = 1".
std::string equation_text(const NodeForm &form, double right_side);

} // namespace tertium
