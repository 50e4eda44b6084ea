#include "deck/translation/node_forms.h"

namespace tertium {

void add_form(NodeForm &form, double factor, const NodeForm &other) {
  constexpr double cancelled = 1e-10;
  for (const auto &[dof, weight] : other)
    if (std::abs(form[dof] += factor * weight) <= cancelled * std::abs(factor * weight))
      form.erase(dof);
}

std::string equation_text(const NodeForm &form, double right_side) {
  // The first unknown follows the others, which costs least if its factor is the largest.
  std::vector<std::pair<NodeDof, double>> terms(form.begin(), form.end());
  std::stable_sort(terms.begin(), terms.end(), [](const auto &a, const auto &b) {
    return std::abs(a.second) > std::abs(b.second);
  });
  std::string text;
  for (const auto &[dof, factor] : terms)
    text += formatted(
        "%s%s%s(%u)",
        factor < 0     ? (text.empty() ? "-" : " - ")
        : text.empty() ? ""
                       : " + ",
        std::abs(factor) == 1 ? "" : exact_text(std::abs(factor)) + " * ",
        dof.second == temperature_dof ? "theta" : std::string(1, "xyz"[dof.second - 1]), dof.first);
  return text + " = " + exact_text(right_side);
}

NodeForms::NodeForms(const Deck &deck) : deck(deck) {
  const auto is_loose = [this](const auto &term) { return is_outside(term); };
  for (const auto &[terms, where] : deck.equations) {
    NodeForm form;
    for (const auto &[dof, factor] : terms)
      if ((dof.second >= 1 && dof.second <= 3) || dof.second == temperature_dof)
        add_form(form, factor, turned(dof));
      else
        deck.refusals.add(where, "*EQUATION with a rotation");
    substitute(form);
    if (const auto loose = std::find_if(form.begin(), form.end(), is_loose); loose != form.end()) {
      const auto term = form.extract(loose);
      add_form(outside[term.key()], -1 / term.mapped(), form);
    } else if (!form.empty()) {
      equations.emplace_back(std::move(form), where);
    }
  }
  for (auto &entry : outside)
    substitute(entry.second);

  // Then one of them is an unknown of its own.
  for (const auto &[terms, where] : deck.equations)
    for (const auto &term : terms)
      if (term.first.second <= 3 && !of(term.first))
        deck.refusals.add(where, "*EQUATION with more nodes outside the mesh than equations fix");
}

NodeForm NodeForms::turned(const NodeDof &dof) const {
  constexpr double roundoff = 1e-14;
  const auto &[node, direction] = dof;
  if (direction == temperature_dof)
    return {{dof, 1}};
  const auto local = deck.transforms.find(node);
  const Matrix3 axes = local == deck.transforms.end() ? identity_matrix() : local->second;
  const unsigned int count = deck.mesh.is_meshed(node) ? deck.mesh.dimension : 3;
  NodeForm form;
  for (unsigned int i = 0; i < count && direction >= 1 && direction <= 3; ++i)
    if (std::abs(axes[direction - 1][i]) > roundoff)
      form[{node, i + 1}] = axes[direction - 1][i];
  return form;
}

void NodeForms::substitute(NodeForm &form) const {
  const auto is_known = [&](const auto &term) { return outside.count(term.first) > 0; };
  for (auto found = form.begin();
       (found = std::find_if(form.begin(), form.end(), is_known)) != form.end();) {
    const auto term = form.extract(found);
    add_form(form, term.mapped(), outside.at(term.key()));
  }
}

std::optional<NodeForm> NodeForms::of(const NodeDof &dof) const {
  NodeForm form = turned(dof);
  substitute(form);
  const auto is_loose = [this](const auto &term) { return is_outside(term); };
  return std::any_of(form.begin(), form.end(), is_loose) ? std::nullopt : std::optional(form);
}

} // namespace tertium
