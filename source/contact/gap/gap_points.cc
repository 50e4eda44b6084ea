#include "contact/gap/gap_points.h"

namespace tertium {

GapPoints::GapPoints(const Space &space, std::shared_ptr<const GapMesh> of_all_media,
                     unsigned int medium)
    : mesh(std::move(of_all_media)), space(space) {
  std::vector<GlobalDof> dofs;
  for (const GapCell &cell : mesh->cells) {
    if (cell.key.medium != medium)
      continue;
    const GapPoint &point = all.emplace_back(cell);
    shapes.push_back(space.model.mechanical ? point.shape_in(skin().nodes) : Values());
    std::vector<Link> &own = links.emplace_back();
    for (const GapCell::Link &link : point.cell.links)
      skin().for_each_part(link.node, [&](const NodeDofs &node, double factor) {
        own.push_back({node.displacement, node.temperature, point.weights_of(link)});
        for (double &weight : own.back().weights)
          weight *= factor;
        dofs.push_back(node.temperature);
        for (unsigned int i = 0; i < space.dimension; ++i)
          dofs.push_back(node.displacement + i);
      });
  }
  reach = with_other_ghosts(space.partition, std::move(dofs));
  for (std::vector<Link> &own : links)
    for (Link &link : own) {
      link.displacement = reach->global_to_local(link.displacement);
      link.temperature = reach->global_to_local(link.temperature);
    }
}

template <typename Visit>
void GapPoints::for_each_weight(std::size_t index, const Visit &visit) const {
  const GapPoint &point = all[index];
  for (const Link &link : links[index])
    for (unsigned int part = 0; part <= point.centre(); ++part) {
      const double weight = link.weights[part];
      if (weight == 0)
        continue;
      for (unsigned int i = 0;
           i < space.dimension && part < point.centre() && space.model.mechanical; ++i)
        visit(link.displacement + i, point.displacement(part, i), weight);
      if (space.model.thermal)
        visit(link.temperature, point.temperature(part), weight);
    }
}

std::vector<Couplings::Block> GapPoints::blocks() const {
  std::vector<Couplings::Block> result(all.size());
  for (std::size_t index = 0; index < all.size(); ++index) {
    Couplings::Block &block = result[index];
    block.n_displacements = all[index].n_displacements();
    block.size = block.n_displacements + (space.model.thermal ? space.dimension + 1 : 0);
    for_each_weight(index, [&](unsigned int local, unsigned int variable, double weight) {
      block.weights.push_back({reach->local_to_global(local), variable, weight});
    });
  }
  return result;
}

std::vector<GapPoints::Values> GapPoints::read(const Vector &values, Reading reading) const {
  const Vector ghosted = ghosted_on(reach, values);
  const double *known = ghosted.begin();
  std::vector<Values> result(all.size());
  for (std::size_t index = 0; index < all.size(); ++index) {
    const GapPoint &point = all[index];
    Values &variables = result[index];

    // Differences to the first node keep the digits of a narrow gap that has moved far.
    const Link &first = links[index].front();
    std::array<dealii::Tensor<1, 4>, 4> sums; // by part: the displacement, then the temperature
    for (const Link &link : links[index]) {
      dealii::Tensor<1, 4> difference;
      for (unsigned int i = 0; i < space.dimension; ++i)
        difference[i] = known[link.displacement + i] - known[first.displacement + i];
      difference[3] = known[link.temperature] - known[first.temperature];
      for (std::size_t part = 0; part < sums.size(); ++part)
        sums[part] += link.weights[part] * difference;
    }
    for (unsigned int part = 0; part <= point.centre(); ++part) {
      for (unsigned int i = 0; i < space.dimension && part < point.centre(); ++i)
        variables[point.displacement(part, i)] = sums[part][i];
      variables[point.temperature(part)] = sums[part][3];
    }
    variables[point.temperature(point.centre())] += known[first.temperature];
    for (unsigned int k = 0; k < point.n_displacements() && reading == Reading::state; ++k)
      variables[k] += shapes[index][k];
  }
  return result;
}

std::vector<bool> GapPoints::find_held(const Vector &is_free) const {
  // A clamped tip may face a point just beside a clamped node. To open that gap would take a force
  // out of all proportion, between the two supports.
  constexpr double least_freedom = 1e-3;
  const Vector ghosted = ghosted_on(reach, is_free);
  std::vector<bool> is_held;
  for (std::size_t index = 0; index < all.size(); ++index) {
    double freedom = 0;
    for (const Link &link : links[index])
      for (unsigned int i = 0; i < space.dimension; ++i)
        freedom += ghosted.local_element(link.displacement + i) *
                   std::abs(link.weights[GapPoint::across] * all[index].cell.meshed.normal[i]);
    is_held.push_back(freedom < least_freedom);
  }
  return is_held;
}

MediumForces GapPoints::spread(std::vector<Values> forces) const {
  AssertDimension(forces.size(), all.size());
  Vector sums(reach);
  for (std::size_t index = 0; index < all.size(); ++index)
    for_each_weight(index, [&](unsigned int local, unsigned int variable, double weight) {
      sums.local_element(local) += weight * forces[index][variable];
    });
  MediumForces result{Vector(space.partition), std::move(forces)};
  add_to_owners(sums, result.nodal);
  return result;
}

void GapPoints::add_to(const std::vector<Values> &forces, Residual &residual) const {
  AssertDimension(forces.size(), all.size());
  Residual sums{Vector(reach), Vector(reach)};
  for (std::size_t index = 0; index < all.size(); ++index)
    for_each_weight(index, [&](unsigned int local, unsigned int variable, double weight) {
      sums.value.local_element(local) += weight * forces[index][variable];
      sums.magnitude.local_element(local) += std::abs(weight * forces[index][variable]);
    });
  add_to_owners(sums.value, residual.value);
  add_to_owners(sums.magnitude, residual.magnitude);
}

} // namespace tertium
