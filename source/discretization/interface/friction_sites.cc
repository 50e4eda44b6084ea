#include "discretization/interface/friction_sites.h"

namespace tertium {

FrictionSites::FrictionSites(const Space &space, const Conditions &conditions,
                             const QuadraturePoints &points)
    : space(space), points(points) {
  const std::vector<Domain> &domains = space.model.domains;
  std::map<unsigned int, DrawnGapSides> drawn;
  for (unsigned int medium = 0; medium < domains.size(); ++medium)
    if (domains[medium].friction.law && !domains[medium].is_meshed)
      drawn.try_emplace(medium, space, conditions, medium);
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!domains[cell.domain].friction.law)
      continue;
    if (cell.is_meshed()) {
      add(index, 0, sides_of(space, space.gaps.mesh->cells[cell.gap_cell]));
      continue;
    }
    const CellPositions positions(space, cell);
    for (unsigned int q = 0; q < points.rule(cell).size(); ++q)
      if (const auto gap = drawn.at(cell.domain).at(positions.position(points.rule(cell), q)))
        add(index, q, *gap);
  }

  std::set<GlobalDof> nodes;
  for (const FrictionSite &site : all)
    for (const FrictionSite::Share &share : site.shares)
      nodes.insert(share.temperature);
  dealii::IndexSet ghosts(space.partition->size());
  ghosts.add_indices(nodes.begin(), nodes.end());
  reach = std::make_shared<dealii::Utilities::MPI::Partitioner>(
      space.partition->locally_owned_range(), ghosts, space.communicator);
}

void FrictionSites::add(unsigned int index, unsigned int point, const GapSides &gap) {
  using Contact = FrictionMemory::Contact;
  const Cell &cell = space.cells[index];
  all.push_back({index,
                 point,
                 points.geometry(index)[point].volume / gap.shape.width,
                 cell.is_meshed()
                     ? Contact::key_of(space.gaps.mesh->cells[cell.gap_cell].key)
                     : Contact::key_of(cell.global_index, point, points.rule(cell).size()),
                 FrictionPoint(gap.shape, space.dimension),
                 {},
                 {}});
  if (!cell.owned)
    return;
  const double total = gap.sides[0].heat_weight + gap.sides[1].heat_weight;
  for (const GapSide &side : gap.sides)
    for (const auto &[dof, weight] : side.nodes)
      all.back().shares.push_back(
          {dof, weight, weight * (total > 0 ? side.heat_weight / total : 0.5)});
}

void FrictionSites::for_each(const double *state, const Visit &visit, Residual *forces,
                             TangentMatrix *tangent) {
  CellKernel kernel(space);
  for (auto site = all.begin(); site != all.end();) {
    const unsigned int index = site->cell;
    const Cell &cell = space.cells[index];
    kernel.reinit(cell, points.rule(cell), points.geometry(index), false);
    kernel.interpolate(state);
    for (unsigned int q = 0; q < points.rule(cell).size(); ++q) {
      PointTerms terms = kernel.terms(q, forces != nullptr, tangent != nullptr);
      if (site == all.end() || site->cell != index || site->quadrature_point != q)
        continue;

      // The point of a meshed cell is nearer to its base than to its apex.
      PointChange values{terms.displacement_gradient(),
                         terms.variables[terms.value(space.dimension)]};
      const GapShape &gap = site->point.shape;
      for (unsigned int j = 0; j < space.dimension && cell.is_meshed(); ++j)
        values.temperature += (0.5 - 1.0 / cell.n_nodes()) * gap.width * gap.normal[j] *
                              terms.variables[terms.gradient(space.dimension, j)];
      visit(*site++, values, terms);
    }
    if (forces != nullptr) {
      kernel.integrate_residual();
      kernel.add_residual(*forces);
    }
    if (tangent != nullptr) {
      kernel.integrate_tangent(space.model.domains[cell.domain].material);
      tangent->add_cell(index, kernel);
    }
  }
}

Vector FrictionSites::spread(
    const std::function<double(const FrictionSite &, const FrictionSite::Share &)> &amount) const {
  Vector sums(reach);
  for (const FrictionSite &site : all)
    if (site.response)
      for (const FrictionSite::Share &share : site.shares)
        sums(share.temperature) += amount(site, share);
  sums.compress(dealii::VectorOperation::add);
  Vector owned(space.partition);
  std::copy(sums.begin(), sums.end(), owned.begin());
  return owned;
}

} // namespace tertium
