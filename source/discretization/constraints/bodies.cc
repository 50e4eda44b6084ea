#include "discretization/constraints/bodies.h"

#include "base/text.h"
#include "discretization/constraints/supports.h"
#include "discretization/geometry.h"

#include <deal.II/lac/vector.h>

namespace tertium {

double rigid_mode(unsigned int dimension, unsigned int mode, const Vector3 &offset,
                  unsigned int component) {
  const bool is_warming = mode == count_rigid_motions(dimension);
  if (is_warming || component >= dimension)
    return is_warming && component == dimension ? 1 : 0;
  if (mode < dimension)
    return mode == component ? 1 : 0;
  return cross_product_3d(identity_matrix()[dimension == 2 ? 2 : mode - dimension],
                          offset)[component];
}

Bodies::Bodies(const Space &space, const Conditions &conditions, const std::vector<Spring> &springs,
               JoinedBy joined_by, const Joints &joints)
    : space(space), n_modes(count_rigid_motions(space.dimension)) {
  connect(joined_by, joints, conditions.linkages);
  const Supports supports(space, conditions, springs, *this);
  for (std::size_t index = 0; index < all.size(); ++index) {
    Body &body = all[index];
    body.supports.reinit(n_modes, n_modes);
    body.supports.fill(supports.grams[index]);
    body.has_free_temperature = supports.is_free[index][n_modes];
    const auto first = supports.is_free[index].begin();
    const unsigned int first_free = std::find(first, first + n_modes, true) - first;
    body.is_hinged = first_free >= space.dimension && first_free < n_modes;
    for (unsigned int m = 0; m < n_modes; ++m) {
      const unsigned int dimension = space.dimension;
      const unsigned int axis = m < dimension ? m : dimension == 2 ? 2 : m - dimension;
      if (supports.is_free[index][m])
        body.free_motions += std::string(body.free_motions.empty() ? "" : ", ") +
                             (m < dimension ? "translation in " : "rotation about ") + "xyz"[axis];
    }
  }
}

void Bodies::connect(JoinedBy joined_by, Joints joints, const Linkages &linkages) {
  const MeshOutline &mesh = space.model.outline;
  const auto counts = [&](unsigned int piece) {
    return joined_by == JoinedBy::all_cells || space.model.is_solid(piece);
  };
  for (const Linkage *linkage : linkages)
    joints.insert(linkage->joints.begin(), linkage->joints.end());
  of_piece = number_bodies(mesh, counts, joints);
  for (unsigned int index = 0; index < mesh.pieces.size(); ++index) {
    if (!counts(index))
      continue;
    const MeshPiece &piece = mesh.pieces[index];
    if (of_piece[index] == all.size())
      all.push_back({index, point_at(piece.origin), 0, dealii::FullMatrix<double>(), "", false});
    Body &body = all[of_piece[index]];
    Vector3 reach;
    for (unsigned int d = 0; d < 3; ++d)
      reach[d] =
          std::max(piece.extent.high[d] - body.origin[d], body.origin[d] - piece.extent.low[d]);
    body.size = std::max(body.size, reach.norm());
  }
  of_node.assign(space.nodes.size(), no_index);
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes() && counts(cell.piece); ++a)
      of_node[space.cell_nodes[cell.first_node + a]] = of_piece[cell.piece];
}

double Bodies::mode_at(unsigned int node, unsigned int mode, unsigned int component,
                       const Vector3 &move) const {
  const Body &body = all[of_node[node]];
  return rigid_mode(space.dimension, mode,
                    (space.nodes[node].position - body.origin + move) / body.size, component);
}

std::string Bodies::describe(unsigned int body) const {
  return "the part " + in_quotes(space.model.part_name(all[body].piece)) + " at " +
         point_text(all[body].origin, space.dimension);
}

std::vector<Vector3> Bodies::remove_free_motions(Vector &displacement, const Vector *state) const {
  const auto for_each_loose_entry = [&](const auto &visit) {
    for (unsigned int node = 0; node < space.nodes.size(); ++node)
      if (const unsigned int body = of_node[node];
          body != no_index && !all[body].free_motions.empty() && space.owns(space.nodes[node]))
        for (unsigned int i = 0; i < space.dimension; ++i) {
          const Vector3 move =
              state != nullptr ? vector_at(space, space.nodes[node], *state) : Vector3();
          std::array<double, 6> modes{};
          for (unsigned int m = 0; m < n_modes; ++m)
            modes[m] = mode_at(node, m, i, move);
          visit(body, modes, displacement.local_element(space.dof(space.nodes[node], i)));
        }
  };

  // For each body, the normal equations: their matrix, then their right-hand side.
  const std::size_t size = n_modes * n_modes;
  const std::size_t stride = size + n_modes;
  std::vector<double> sums(all.size() * stride);
  for_each_loose_entry([&](unsigned int body, const auto &modes, double value) {
    for (unsigned int m = 0; m < stride; ++m)
      sums[body * stride + m] += modes[m % n_modes] * (m < size ? modes[m / n_modes] : value);
  });
  dealii::Utilities::MPI::sum(sums, space.communicator, sums);

  // A penalty on the supports confines the fit to the free motions.
  constexpr double penalty = 1e9;
  std::vector<dealii::Vector<double>> amounts(all.size(), dealii::Vector<double>(n_modes));
  for (std::size_t body = 0; body < all.size(); ++body) {
    if (all[body].free_motions.empty())
      continue;
    const double *own = &sums[body * stride];
    dealii::FullMatrix<double> matrix(n_modes, n_modes, own);
    matrix.add(penalty, all[body].supports);
    matrix.gauss_jordan();
    matrix.vmult(amounts[body], dealii::Vector<double>(own + size, own + stride));
  }
  for_each_loose_entry([&](unsigned int body, const auto &modes, double &value) {
    for (unsigned int m = 0; m < n_modes; ++m)
      value -= amounts[body][m] * modes[m];
  });
  std::vector<Vector3> rotations(all.size());
  for (std::size_t body = 0; body < all.size(); ++body)
    for (unsigned int m = space.dimension; m < n_modes; ++m)
      rotations[body][3 + m - n_modes] = amounts[body][m] / all[body].size;
  return rotations;
}

Vector Bodies::deformation_in(Vector move, Vector x) const {
  // Halfway, a finite rotation looks like a small one.
  x.add(0.5, move);
  remove_free_motions(move, &x);
  return move;
}

} // namespace tertium
