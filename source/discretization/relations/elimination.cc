#include "discretization/relations/elimination.h"

namespace tertium {
namespace {

/// A factor below this share of its relation's largest is what rounded coordinates leave of zero.
constexpr double negligible_factor = 1e-6;

/// A link that others have all but met leaves more, where meshes differ. To meet that too would
/// lock the nodes that happen to be left in it.
constexpr double negligible_factor_of_links = 0.1;

/// Below this it is roundoff, and is dropped.
constexpr double cancelled_factor = 1e-13;

/// A relation's first unknown follows if its factor is at least this share of the largest. Links
/// share their other unknowns, so any other choice would fill in along a whole seam.
constexpr double acceptable_pivot = 0.7;
constexpr double acceptable_pivot_of_links = 0.02;

template <typename Key>
void add_multiple(std::map<Key, double> &sum, double factor, const std::map<Key, double> &other) {
  for (const auto &[key, weight] : other) {
    const double term = factor * weight;
    if (std::abs(sum[key] += term) <= cancelled_factor * std::abs(term))
      sum.erase(key);
  }
}

} // namespace

void LinearForm::add(double factor, const LinearForm &other) {
  add_multiple(unknowns, factor, other.unknowns);
  add_multiple(values, factor, other.values);
}

Elimination::Elimination(const std::vector<Relation> &relations, const std::set<GlobalDof> &fixed) {
  for (std::size_t index = 0; index < relations.size(); ++index) {
    const Relation &relation = relations[index];
    LinearForm form;
    double scale = 0;
    for (const auto &[dof, factor] : relation.terms) {
      form.unknowns[dof] += factor;
      scale = std::max(scale, std::abs(factor));
    }
    if (relation.kind != Relation::hanging)
      form.values[index] = -1;
    substitute(form);

    const bool is_link = relation.kind == Relation::link;
    const double acceptable = is_link ? acceptable_pivot_of_links : acceptable_pivot;
    std::pair<double, GlobalDof> pivot{0, 0};
    for (const auto &[dof, factor] : form.unknowns)
      if (fixed.count(dof) == 0)
        pivot = std::max(
            pivot,
            {std::abs(factor) / (dof == relation.terms.front().first ? acceptable : 1), dof});
    if (pivot.first <= (is_link ? negligible_factor_of_links : negligible_factor) * scale) {
      if (!form.unknowns.empty() || !form.values.empty())
        leftovers[index] = form;
      continue;
    }
    const double factor = form.unknowns.extract(pivot.second).mapped();
    followers[pivot.second].add(-1 / factor, form);
  }
  for (auto &follower : followers)
    substitute(follower.second);
  for (auto &leftover : leftovers)
    substitute(leftover.second); // Later relations may meet it.
}

void Elimination::substitute(LinearForm &form) {
  const auto is_follower = [&](const auto &term) { return followers.count(term.first) > 0; };
  for (;;) {
    const auto found = std::find_if(form.unknowns.begin(), form.unknowns.end(), is_follower);
    if (found == form.unknowns.end())
      return;
    const auto term = form.unknowns.extract(found);
    form.add(term.mapped(), followers.at(term.key()));
  }
}

} // namespace tertium
