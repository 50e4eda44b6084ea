#include "discretization/well_posedness.h"

#include <boost/pending/disjoint_sets.hpp>

#include <map>

namespace tertium {
namespace {

/// A connected part of the mesh.
struct Body {
  unsigned int first_cell;
  Point3 origin;
  double size = 0;
};

std::vector<Body> find_bodies(const Mesh &mesh, std::vector<unsigned int> &body_of_cell) {
  boost::disjoint_sets_with_storage<> sets(mesh.nodes.size());
  for (const MeshCell &cell : mesh.cells)
    for (const std::size_t node : cell.nodes)
      sets.union_set(std::size_t{cell.nodes.front()}, node);

  std::map<std::size_t, unsigned int> numbers;
  std::vector<Body> bodies;
  for (unsigned int index = 0; index < mesh.cells.size(); ++index) {
    const std::vector<unsigned int> &nodes = mesh.cells[index].nodes;
    const auto position = [&](unsigned int a) {
      return Point3(mesh.nodes[nodes[a]][0], mesh.nodes[nodes[a]][1], mesh.nodes[nodes[a]][2]);
    };
    const auto [entry, is_new] =
        numbers.emplace(sets.find_set(std::size_t{nodes.front()}), bodies.size());
    if (is_new)
      bodies.push_back({index, position(0)});
    Body &body = bodies[entry->second];
    body.size = std::max(body.size, body.origin.distance(position(1)));
    body_of_cell.push_back(entry->second);
  }
  return bodies;
}

/// The modes that the supports do not resist, by elimination on their Gram matrix.
std::string free_motions(unsigned int dimension, double *gram) {
  const unsigned int n = dimension * (dimension + 1) / 2;
  std::vector<double> diagonal;
  for (unsigned int m = 0; m < n; ++m)
    diagonal.push_back(gram[m * n + m]);
  std::string motions;
  for (unsigned int m = 0; m < n; ++m) {
    const double pivot = gram[m * n + m];
    if (pivot <= 1e-11 * diagonal[m] + 1e-20) {
      const unsigned int axis = m < dimension ? m : dimension == 2 ? 2 : m - dimension;
      motions += std::string(motions.empty() ? "" : ", ") +
                 (m < dimension ? "translation in " : "rotation about ") + "xyz"[axis];
      continue;
    }
    for (unsigned int row = m + 1; row < n; ++row)
      for (unsigned int column = m + 1; column < n; ++column)
        gram[row * n + column] -= gram[row * n + m] * gram[m * n + column] / pivot;
  }
  return motions;
}

} // namespace

double rigid_mode(unsigned int dimension, unsigned int mode, const Vector3 &offset,
                  unsigned int component) {
  if (mode < dimension)
    return mode == component ? 1 : 0;
  return cross_product_3d(identity_matrix()[dimension == 2 ? 2 : mode - dimension],
                          offset)[component];
}

void check_well_posed(const Space &space, const Conditions &conditions) {
  const Model &model = space.model;
  std::vector<unsigned int> body_of_cell;
  const std::vector<Body> bodies = find_bodies(model.mesh, body_of_cell);

  // For each body: the Gram matrix of its rigid modes on the supports, then its thermal anchors.
  const unsigned int n = space.dimension * (space.dimension + 1) / 2;
  const std::size_t stride = n * n + 1;
  std::vector<double> sums(bodies.size() * stride);
  const auto anchors = [&](unsigned int body) -> double & { return sums[(body + 1) * stride - 1]; };
  std::vector<unsigned int> body_of_node(space.nodes.size());
  for (const Cell &cell : space.cells) {
    const unsigned int body = body_of_cell[cell.source_cell];
    for (unsigned int a = 0; a < cell.n_nodes(); ++a)
      body_of_node[space.cell_nodes[cell.first_node + a]] = body;
    if (model.transient && model.domains[cell.domain].material.volumetric_heat_capacity > 0)
      ++anchors(body);
  }
  for (const Conditions::Prescription &entry : conditions.prescriptions) {
    const unsigned int body = body_of_node[entry.node];
    if (entry.component == space.dimension) {
      ++anchors(body);
      continue;
    }
    const Vector3 offset =
        (space.nodes[entry.node].position - bodies[body].origin) / bodies[body].size;
    for (unsigned int m = 0; m < n * n; ++m)
      sums[body * stride + m] += rigid_mode(space.dimension, m / n, offset, entry.component) *
                                 rigid_mode(space.dimension, m % n, offset, entry.component);
  }
  for (unsigned int index = 0; index < model.boundaries.size(); ++index)
    if (model.boundaries[index].convection || model.boundaries[index].emissivity > 0)
      for (const unsigned int face : conditions.selections[index].faces)
        if (const Cell &cell = space.cells[space.faces[face].cell]; cell.owned)
          ++anchors(body_of_cell[cell.source_cell]);
  dealii::Utilities::MPI::sum(sums, space.communicator, sums);

  for (unsigned int body = 0; body < bodies.size(); ++body) {
    const Domain &domain = model.domains[model.cell_domains[bodies[body].first_cell]];
    const std::string subject = bodies.size() == 1
                                    ? "The model"
                                    : "The separate part of '" + domain.name + "' at " +
                                          point_text(bodies[body].origin, space.dimension);
    const std::string motions = free_motions(space.dimension, &sums[body * stride]);
    if (!motions.empty())
      throw InputError(domain.where, subject + " is free to move as a rigid body: " + motions +
                                         ". Prescribe enough displacements in Boundary sections "
                                         "to hold it.");
    if (model.thermal && anchors(body) == 0)
      throw InputError(domain.where, subject + " has no steady temperature, since nothing fixes "
                                               "its level. Give a Boundary a Temperature, a "
                                               "Convection coefficient or an Emissivity.");
  }
}

} // namespace tertium
