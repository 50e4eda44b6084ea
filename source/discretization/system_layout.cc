#include "discretization/system_layout.h"

#include "base/sort_uniquely.h"
#include "discretization/constraints/bodies.h"

namespace tertium {
namespace {

std::vector<double> rigid_modes_of(const Space &space) {
  const std::size_t size = space.owned_ranges[displacement_field].size();
  const unsigned int count = count_rigid_motions(space.dimension);
  const Point3 origin = point_at(space.model.outline.origin);
  std::vector<double> modes(count * size);
  for (const Node &node : space.nodes)
    for (unsigned int mode = 0; space.owns(node) && mode < count; ++mode)
      for (unsigned int i = 0; i < space.dimension; ++i)
        modes[mode * size + space.dof(node, i)] =
            rigid_mode(space.dimension, mode, (node.position - origin) / space.model.extent, i);
  return modes;
}

std::vector<Ties::Link> links_to_vertices(const Space &space) {
  std::vector<Ties::Link> links;
  std::vector<bool> is_done(space.nodes.size());
  for (const Cell &cell : space.cells)
    for (unsigned int a = cell.element->n_vertices; a < cell.n_nodes(); ++a) {
      const Node &node = space.node(cell, a);
      if (!space.owns(node) || is_done[space.node_index(cell, a)])
        continue;
      is_done[space.node_index(cell, a)] = true;
      for (unsigned int v = 0; v < cell.element->n_vertices; ++v)
        if (const double weight = cell.element->vertex_weight(v, cell.element->nodes[a]);
            weight > 1e-9)
          links.push_back({space.dof(node, 0), space.dof(space.node(cell, v), 0), weight});
    }
  return links;
}

std::vector<unsigned int> unknowns_of_media(const Space &space) {
  std::vector<unsigned int> zone;
  for (const Cell &cell : space.cells)
    if (space.model.domains[cell.domain].is_medium())
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        for (unsigned int c = 0; c < space.dimension; ++c)
          zone.push_back(space.dof(space.node(cell, a), c));
  sort_uniquely(zone);
  return zone;
}

std::vector<bool> find_soft_displacements(const Space &space) {
  std::vector<bool> is_soft(space.owned_ranges[displacement_field].size(), true);
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      if (const Node &node = space.node(cell, a);
          space.owns(node) && !space.model.domains[cell.domain].chose_stiffness)
        std::fill_n(is_soft.begin() + space.dof(node, 0), space.dimension, false);
  return is_soft;
}

} // namespace

SystemLayout make_layout(const Space &space, const Conditions &conditions) {
  SystemLayout layout;
  layout.partition = space.partition;
  layout.fields = space.owned_ranges;
  layout.prescribed = conditions.is_prescribed;
  layout.ties = conditions.constraints().ties;
  for (const Domain &domain : space.model.domains) {
    layout.is_symmetric = layout.is_symmetric && domain.material.is_symmetric;
    layout.has_kinks = layout.has_kinks || domain.material.history_law != nullptr;
    if (space.model.transient && domain.material.heat_capacity.varies())
      layout.has_varying_capacity = true;
  }
  for (const ExtensionEntry &extension : space.model.extensions)
    layout.is_symmetric = layout.is_symmetric && extension.is_symmetric;
  layout.has_masses = space.model.has_inertia;
  layout.components = space.dimension;
  layout.n_rigid_modes = count_rigid_motions(space.dimension);
  layout.rigid_modes = rigid_modes_of(space);
  layout.is_quadratic = space.model.degree == 2;
  layout.between_vertices = links_to_vertices(space);
  layout.irregular_zone = unknowns_of_media(space);
  layout.is_soft = find_soft_displacements(space);
  return layout;
}

} // namespace tertium
