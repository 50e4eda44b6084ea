#include "connections/bond/mortar_rows.h"

#include "connections/node_sums.h"

#include <deal.II/lac/full_matrix.h>

namespace tertium {
namespace {

using Matrix = dealii::FullMatrix<double>;
using SurfacePair = std::pair<unsigned int, unsigned int>;

/// A face with less than this share glued would have its nodes extrapolated too far.
constexpr double least_glued_share = 0.45;

/// On such a face, each node counts with this share of an even part at the least.
constexpr double least_node_share = 0.1;

/// Weights below this are what roundoff leaves between like meshes.
constexpr double negligible_weight = 1e-10;

/// The nodal values of a basis whose functions all have a positive integral, after Popp and others.
Matrix positive_basis(const SkinFace &face) {
  constexpr double shift = 0.2;
  const unsigned int size = face.nodes.size();
  Matrix values{dealii::IdentityMatrix(size)};
  using Edges = std::vector<std::array<unsigned int, 2>>;
  for (const auto &[from, to] :
       face.n_vertices == 2 ? Edges{{0, 1}} : face_edges(face.n_vertices)) {
    const FacePoint a = face_node_point(face.n_vertices, from);
    const FacePoint b = face_node_point(face.n_vertices, to);
    for (unsigned int k = face.n_vertices; k < size; ++k)
      if (face_node_point(face.n_vertices, k) == FacePoint{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}) {
        values(k, k) = 1 - 2 * shift;
        values(k, from) = values(k, to) = shift;
      }
  }
  return values;
}

std::map<SurfacePair, double> count_free_nodes(const Skin &skin,
                                               const std::vector<MortarPair> &pairs,
                                               const std::vector<bool> &is_taken) {
  std::map<SurfacePair, double> counts;
  for (const MortarPair &pair : pairs) {
    const SkinFace &face = skin.faces[pair.face];
    double &count = counts[{face.surface, skin.faces[pair.opposite].surface}];
    for (const unsigned int node : face.nodes) {
      const std::vector<unsigned int> &around = skin.faces_at[node];
      const auto n_faces = std::count_if(around.begin(), around.end(), [&](unsigned int other) {
        return skin.faces[other].surface == face.surface;
      });

      // If all are taken, their number still decides.
      constexpr double worth_of_taken = 1e-3;
      count += (is_taken[node] ? worth_of_taken : 1) * pair.cover / static_cast<double>(n_faces);
    }
  }
  return counts;
}

class RowSummer {
public:
  explicit RowSummer(const Skin &skin) : skin(skin) {}

  /// The @p pairs are all those of one secondary face.
  void add_face(const std::vector<const MortarPair *> &pairs) {
    const SkinFace &face = skin.faces[pairs[0]->face];
    const unsigned int size = face.nodes.size();
    const MortarPair *largest = pairs[0];
    double cover = 0, area = 0;
    Matrix mass(size, size);
    for (const MortarPair *pair : pairs) {
      cover += pair->cover;
      area += pair->area;
      largest = pair->area > largest->area ? pair : largest;
      for (unsigned int k = 0; k < size * size; ++k)
        mass(k / size, k % size) += pair->own[k / size][k % size];
    }
    if (cover < least_glued_share)
      return;

    const Matrix basis = positive_basis(face);
    Matrix coefficients(size, size), inverse_mass(size, size), projection(size, size);
    coefficients.invert(basis);
    inverse_mass.invert(mass);
    coefficients.mmult(projection, inverse_mass);
    for (unsigned int a = 0; a < size; ++a) {
      double own_area = 0;
      for (unsigned int k = 0; k < size * size; ++k)
        own_area += basis(k / size, a) * mass(k / size, k % size);
      own_area = std::max(own_area, least_node_share * area / size);
      MortarRow &row = row_at(face, a, *largest);
      row.area += own_area;
      for (unsigned int b = 0; b < size; ++b) {
        row.weights[face.nodes[b]] += own_area * coefficients(a, b);
        for (const MortarPair *pair : pairs) {
          const FaceNodes &others = skin.faces[pair->opposite].nodes;
          for (unsigned int m = 0; m < others.size(); ++m)
            row.weights[others[m]] -= own_area * projection(a, b) * pair->other[b][m];
        }
      }
    }
  }

  /// Surface by surface.
  std::vector<MortarRow> finish() {
    std::vector<MortarRow> all;
    for (const auto &entry : rows) {
      MortarRow &row = all.emplace_back(entry.second.first);
      row.weights.clear();
      for (const auto &[node, weight] : entry.second.first.weights)
        if (std::abs(weight) > negligible_weight * row.area)
          row.weights[node] = weight / row.area;
    }
    return all;
  }

private:
  MortarRow &row_at(const SkinFace &face, unsigned int a, const MortarPair &pair) {
    auto &[row, largest] = rows[{face.surface, face.nodes[a]}];
    if (pair.area > largest) {
      largest = pair.area;
      row.node = face.nodes[a];
      row.face = pair.face;
      row.opposite = pair.opposite;
    }
    return row;
  }

  const Skin &skin;

  // By surface and node, each with the area of its largest pair.
  std::map<std::pair<unsigned int, unsigned int>, std::pair<MortarRow, double>> rows;
};

void merge_into(MortarRow &row, double area, const MortarRow &other) {
  for (auto &entry : row.weights)
    entry.second *= row.area / (row.area + area);
  row.area += area;
  for (const auto &[node, weight] : other.weights)
    row.weights[node] += area / row.area * weight;
}

} // namespace

std::vector<MortarRow> mortar_rows(const Skin &skin, const std::vector<MortarPair> &pairs,
                                   const std::vector<bool> &is_taken) {
  constexpr double clear_majority = 1.001;
  std::map<SurfacePair, double> counts = count_free_nodes(skin, pairs, is_taken);
  std::map<unsigned int, std::vector<const MortarPair *>> by_face;
  for (const MortarPair &pair : pairs) {
    const unsigned int own = skin.faces[pair.face].surface;
    const unsigned int other = skin.faces[pair.opposite].surface;
    const double lead = counts[{own, other}] / counts[{other, own}];
    if (lead > clear_majority ||
        (lead * clear_majority > 1 && skin.is_secondary(pair.face, pair.opposite)))
      by_face[pair.face].push_back(&pair);
  }
  RowSummer summer(skin);
  for (const auto &entry : by_face)
    summer.add_face(entry.second);
  return summer.finish();
}

std::vector<MortarRow> with_free_nodes(const Skin &skin, std::vector<MortarRow> rows,
                                       std::vector<bool> is_taken) {
  std::vector<MortarRow> kept;
  for (auto first = rows.begin(), end = first; first != rows.end(); first = end) {
    std::map<unsigned int, MortarRow *> free_rows;
    for (; end != rows.end() && skin.faces[end->face].surface == skin.faces[first->face].surface;
         ++end)
      if (!is_taken[end->node])
        free_rows[end->node] = &*end;
    for (auto row = first; row != end; ++row) {
      std::set<unsigned int> neighbours;
      for (const unsigned int face : skin.faces_at[row->node])
        for (const unsigned int node : skin.faces[face].nodes)
          if (is_taken[row->node] && free_rows.count(node) > 0)
            neighbours.insert(node);
      for (const unsigned int node : neighbours)
        merge_into(*free_rows[node], row->area / static_cast<double>(neighbours.size()), *row);
      if (is_taken[row->node] && neighbours.empty())
        kept.push_back(*row);
    }

    // No later surface may lead these nodes in a circle.
    for (const auto &entry : free_rows)
      for (const auto &weight : kept.emplace_back(*entry.second).weights)
        is_taken[weight.first] = true;
  }
  return kept;
}

void bridge_gap(const BondSurfaces &surfaces, MortarRow &row) {
  const SkinFace &primary = surfaces.skin().faces[row.opposite];
  const Positions &positions = surfaces.positions;
  Vector3 gap;
  for (const auto &[node, weight] : row.weights)
    gap += weight * (positions[node] - positions[row.node]);
  if (gap.norm() < negligible_weight * primary.size)
    return;
  std::vector<unsigned int> nodes(primary.nodes.begin(),
                                  primary.nodes.begin() + primary.n_vertices);
  nodes.push_back(surfaces.inner_node(row.opposite));
  Positions points;
  for (const unsigned int node : nodes)
    points.push_back(positions[node]);
  const std::vector<double> weights = weights_for_vector(surfaces.space.dimension, points, gap);
  for (std::size_t k = 0; k < nodes.size(); ++k)
    row.weights[nodes[k]] -= weights[k];
}

} // namespace tertium
