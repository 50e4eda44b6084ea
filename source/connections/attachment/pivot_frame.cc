#include "connections/attachment/pivot_frame.h"

#include "base/parallel/collective.h"
#include "discretization/constraints/selection.h"
#include "discretization/geometry.h"

#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/lac/full_matrix.h>

#include <numeric>

namespace tertium {
namespace {

/// The owned ones, with their moments about the mesh's first node and not yet over the measure.
std::vector<PivotFrame::Member> own_members(const Space &space, const Selection &selection,
                                            const Point3 &origin) {
  std::map<unsigned int, PivotFrame::Member> members;
  const auto add = [&](const Cell &cell, unsigned int a, double weight, const Point3 &point) {
    const Node &node = space.node(cell, a);
    if (!space.owns(node))
      return;
    const PivotFrame::Member fresh{
        dofs_of(space, node), node.position, a < cell.element->n_vertices, 0, {}};
    PivotFrame::Member &member = members.emplace(space.node_index(cell, a), fresh).first->second;
    member.share += weight;
    member.moment += weight * (point - origin);
  };
  selection.for_each_face_share(space, add);
  for (const unsigned int index : selection.cells) {
    const Cell &cell = space.cells[index];
    const ShapeTable &rule = cell.element->gauss;
    const CellPositions positions(space, cell);
    for (unsigned int q = 0; q < rule.size(); ++q) {
      const double volume = positions.geometry(rule, q).volume;
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        add(cell, a, rule.at(q, 0)[a] * volume, positions.position(rule, q));
    }
  }
  for (std::size_t index = 0; index < space.cells.size() && !selection.weights.empty(); ++index)
    for (unsigned int a = 0; a < space.cells[index].n_nodes(); ++a)
      if (const unsigned int node = space.node_index(space.cells[index], a);
          selection.weights.count(node) > 0 && members.count(node) == 0)
        add(space.cells[index], a, selection.weights.at(node), space.nodes[node].position);
  std::vector<PivotFrame::Member> list;
  list.reserve(members.size());
  for (const auto &entry : members)
    list.push_back(entry.second);
  return list;
}

std::set<unsigned int> pieces_under(const Space &space, const Selection &selection) {
  std::set<unsigned int> pieces;
  for (const unsigned int face : selection.faces)
    pieces.insert(space.cells[space.faces[face].cell].piece);
  for (const unsigned int cell : selection.cells)
    pieces.insert(space.cells[cell].piece);
  for (const Cell &cell : space.cells)
    for (unsigned int a = 0; a < cell.n_nodes() && !selection.weights.empty(); ++a)
      if (selection.weights.count(space.node_index(cell, a)) > 0)
        pieces.insert(cell.piece);
  return united(space.communicator, pieces);
}

} // namespace

PivotFrame::PivotFrame(const Space &space, const Place &place) : communicator(space.communicator) {
  const Model &model = space.model;
  const Selection selection(space, place);
  const Point3 origin = point_at(model.outline.origin);
  members = own_members(space, selection, origin);
  const std::vector<std::size_t> counts =
      gather_items(communicator, std::vector{members.size()}, true);
  n_members = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  first_member = std::accumulate(
      counts.begin(), counts.begin() + dealii::Utilities::MPI::this_mpi_process(communicator),
      std::size_t{0});
  double measure = 0;
  Vector3 offset;
  for (const Member &member : members) {
    measure += member.share;
    offset += member.moment;
  }
  sum_over_ranks(communicator, measure, offset[0], offset[1], offset[2]);
  if (!(measure > 0))
    throw InputError(place.where, place.title + " lies on the axis, and so has no area for its "
                                                "'Attachment'. Choose other faces.");
  centroid = origin + offset / measure;
  for (Member &member : members) {
    member.moment = (member.moment - member.share * offset / measure) / measure;
    member.share /= measure;
  }
  leader = item_of_least(communicator, members.empty() ? 1 : 0,
                         members.empty() ? Member{} : members.front());
  find_axes(space.dimension);
  if (place.is_on_nodes() && (n_arms + 1 < space.dimension || !(spreads[0] > 0)))
    throw InputError(place.where, place.title + " has too few nodes to tell how its 'Attachment' "
                                                "turns. In 3D they must not lie on one line.");

  const std::vector<unsigned int> bodies = model.solid_bodies();
  std::map<unsigned int, unsigned int> one_piece_each;
  modulus = model.softest_modulus;
  for (const unsigned int piece : pieces_under(space, selection)) {
    if (!model.is_solid(piece))
      continue;
    one_piece_each.emplace(bodies[piece], piece);
    modulus = std::max(modulus, model.domains[model.piece_domains[piece]].material.moduli.young());
  }
  for (const auto &entry : one_piece_each)
    joints.emplace(one_piece_each.begin()->second, entry.second);
}

void PivotFrame::find_axes(unsigned int dimension) {
  constexpr double flatness = 1e-9;
  Matrix3 second;
  for (const Member &member : members)
    second += outer_product(member.moment, member.position - centroid);
  second = dealii::Utilities::MPI::sum(second, communicator);
  if (dimension == 2)
    second[2][2] = -trace(second);
  const auto principal = eigenvectors(symmetrize(second));
  for (unsigned int k = 0; k < 3; ++k) {
    axes[k] = principal[k].second;

    // The eigenvalue has lost the digits of a small spread.
    double square = 0;
    for (const Member &member : members)
      square += (member.moment * axes[k]) * ((member.position - centroid) * axes[k]);
    sum_over_ranks(communicator, square);
    if (k == 0 || square > std::pow(flatness * spreads[0], 2))
      spreads[n_arms++] = std::sqrt(square);
  }
}

std::array<double, 4> PivotFrame::coordinates_of(const Point3 &point) const {
  std::array<double, 4> coordinates{1};
  for (unsigned int k = 0; k < n_arms; ++k)
    coordinates[k + 1] = (point - centroid) * axes[k] / spreads[k];
  return coordinates;
}

NodeSums PivotFrame::means() const {
  NodeSums sums;
  for (const Member &member : members) {
    NodeSums::Term &term =
        sums.terms.emplace_back(NodeSums::Term{member.dofs.displacement, {member.share}});
    for (unsigned int k = 0; k < n_arms; ++k)
      term.weights[k + 1] = member.moment * axes[k] / spreads[k];
  }
  return sums;
}

std::set<std::size_t> PivotFrame::spanning_members() const {
  constexpr double preference_for_vertices = 4; // Multigrid does best with those.
  std::vector<dealii::Tensor<1, 4>> rests;
  for (const Member &member : members) {
    const std::array<double, 4> own = coordinates_of(member.position);
    rests.emplace_back(dealii::make_array_view(own.begin(), own.end()));
  }
  std::set<std::size_t> chosen;
  for (unsigned int count = 0; count <= n_arms; ++count) {
    std::pair<double, std::size_t> best{0, 0};
    for (std::size_t k = 0; k < rests.size(); ++k)
      best = std::max(best,
                      {rests[k].norm() * (members[k].is_vertex ? preference_for_vertices : 1), k});
    dealii::Tensor<1, 4> direction;
    if (rank_of_least(communicator, -best.first) ==
        static_cast<int>(dealii::Utilities::MPI::this_mpi_process(communicator))) {
      chosen.insert(best.second);
      direction = rests[best.second] / rests[best.second].norm();
    }
    direction = item_of_least(communicator, -best.first, direction);
    for (dealii::Tensor<1, 4> &rest : rests)
      rest -= (rest * direction) * direction;
  }
  return chosen;
}

NodeSums PivotFrame::sample(std::size_t n_more) const {
  // Steps of the golden ratio do not fall in with the rows of a regular mesh.
  constexpr double golden_share = 0.6180339887498949;
  std::set<std::size_t> indices = spanning_members();
  for (std::size_t k = 0; k < n_more; ++k)
    if (const auto number = static_cast<std::size_t>(
            std::fmod(static_cast<double>(k) * golden_share, 1) * static_cast<double>(n_members));
        number >= first_member && number < first_member + members.size())
      indices.insert(number - first_member);
  std::vector<Member> chosen;
  chosen.reserve(indices.size());
  for (const std::size_t index : indices)
    chosen.push_back(members[index]);
  chosen = gather_items(communicator, chosen, true);

  NodeSums sums;
  dealii::FullMatrix<double> placement(chosen.size(), n_arms + 1), fit(n_arms + 1, chosen.size());
  for (const Member &member : chosen) {
    std::copy_n(coordinates_of(member.position).begin(), n_arms + 1,
                &placement(sums.terms.size(), 0));
    sums.terms.push_back({member.dofs.displacement, {}});
  }
  fit.left_invert(placement);
  for (std::size_t row = 0; row < chosen.size(); ++row)
    for (unsigned int k = 0; k <= n_arms; ++k)
      sums.terms[row].weights[k] = fit(k, row);
  return sums;
}

Vector3 PivotFrame::fit_small_rotation(const NodeSums::Values &sums) const {
  Vector3 moment, rotation;
  for (unsigned int k = 0; k < n_arms; ++k)
    moment += cross_product_3d(arm(k), NodeSums::vector_in(sums, k + 1));
  for (unsigned int k = 0; k < 3; ++k)
    if (radius(k) > 0)
      rotation += moment * axes[k] / std::pow(radius(k), 2) * axes[k];
  return rotation;
}

Matrix3 PivotFrame::fit_rotation(const NodeSums::Values &sums) const {
  Matrix3 product;
  for (unsigned int k = 0; k < n_arms; ++k)
    product += outer_product(arm(k) + NodeSums::vector_in(sums, k + 1), arm(k));
  product /= product.norm();
  if (n_arms == 1)
    product[2][2] = 1;

  // The cofactor has the same rotation, and fills in the normal of a flat shape.
  const Matrix3 cofactor = cofactor_of(product);
  return dealii::project_onto_orthogonal_tensors(Matrix3(product + cofactor / cofactor.norm()));
}

} // namespace tertium
