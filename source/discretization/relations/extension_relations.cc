#include <tertium/discretization/extension.h>

#include "base/parallel/collective.h"
#include "discretization/grid.h"
#include "discretization/relations/relation_sources.h"

namespace tertium {
namespace {

template <int dim>
std::vector<Relation> own_relations(const Grid<dim> &grid, unsigned int index, double time) {
  const Space &space = grid.space;
  const ExtensionEntry &entry = space.model.extensions[index];
  dealii::AffineConstraints<double> constraints;
  if (entry.is_active)
    static_cast<const Extension<dim> &>(*entry.plugin).constrain(grid.view, time, constraints);

  std::vector<Relation> relations;
  for (const auto &line : constraints.get_lines()) {
    Relation &relation = relations.emplace_back();
    relation.kind = Relation::extension;
    relation.source = index;
    relation.direction[0] = line.inhomogeneity;
    relation.terms.emplace_back(line.index, 1);
    for (const auto &[leader, weight] : line.entries)
      relation.terms.emplace_back(leader, -weight);
    const auto is_temperature = [&](GlobalDof dof) { return space.component_of(dof) == dim; };
    for (const auto &[dof, factor] : relation.terms)
      if (dof >= space.partition->size() || !std::isfinite(factor + line.inhomogeneity) ||
          is_temperature(dof) != is_temperature(line.index))
        throw InputError(entry.where, entry.title +
                                          " gives a bad constraint. Each must have finite numbers "
                                          "and existing unknowns, and not tie θ to another field.");
    if (is_temperature(line.index) && !space.model.thermal)
      throw InputError(entry.where, entry.title + " constrains θ in an isothermal case. Its "
                                                  "is_thermal() must return true.");
  }
  return relations;
}

} // namespace

std::vector<Relation> extension_relations(const Space &space, unsigned int extension, double time) {
  std::vector<Relation> relations;
  collectively(space.communicator, [&] {
    relations =
        space.with_grid([&](const auto &grid) { return own_relations(grid, extension, time); });
  });

  return relations;
}

} // namespace tertium
