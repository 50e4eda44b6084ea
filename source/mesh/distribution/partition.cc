#include "mesh/distribution/partition.h"

#include "mesh/cell_geometry.h"
#include "mesh/face_table.h"
#include "mesh/mesh_tools.h"

#include <metis.h>

#include <algorithm>
#include <numeric>

namespace tertium {
namespace {

/// METIS prints complaints when a part is worth fewer cells than this.
constexpr std::size_t fewest_cells = 16;

/// The most that a face may cost beyond 1. METIS adds the costs up in 32 bits.
constexpr double dearest_face = 30;

Coordinates centre_of(const Mesh &mesh, const MeshCell &cell) {
  Coordinates sum{};
  for (unsigned int v = 0; v < vertex_count(cell.shape); ++v)
    for (unsigned int d = 0; d < 3; ++d)
      sum[d] += mesh.nodes[cell.nodes[v]][d] / vertex_count(cell.shape);
  return sum;
}

double distance(const Coordinates &a, const Coordinates &b) {
  return length({a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

/// Grows with the coupling across the face, which multigrid cannot smooth between two ranks.
idx_t cost_of_face(const Mesh &mesh, const CellFace &one, const CellFace &other) {
  double width = std::numeric_limits<double>::max();
  for (std::size_t v = 1; v < one.key.size() && one.key[v] != no_index; ++v)
    width = std::min(width, distance(mesh.nodes[one.key[0]], mesh.nodes[one.key[v]]));
  const double depth =
      distance(centre_of(mesh, mesh.cells[one.cell]), centre_of(mesh, mesh.cells[other.cell]));
  return 1 + static_cast<idx_t>(std::min(dearest_face, std::pow(width / depth, 2) / 2));
}

/// The cells' neighbours across their faces, as METIS takes them.
struct CellGraph {
  explicit CellGraph(const Mesh &mesh) : starts(mesh.cells.size() + 2) {
    const FaceTable table(mesh);
    const auto for_each_pair = [&sides = table.sides()](const auto &visit) {
      for (std::size_t i = 1; i < sides.size(); ++i)
        if (sides[i].key == sides[i - 1].key)
          visit(sides[i], sides[i - 1]);
    };
    for_each_pair([&](const CellFace &one, const CellFace &other) {
      ++starts[one.cell + 2];
      ++starts[other.cell + 2];
    });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    neighbours.resize(starts.back() + 1);
    costs.resize(neighbours.size());
    for_each_pair([&](const CellFace &one, const CellFace &other) {
      const idx_t cost = cost_of_face(mesh, one, other);
      for (const auto &[from, to] : {std::pair{one.cell, other.cell}, {other.cell, one.cell}}) {
        costs[starts[from + 1]] = cost;
        neighbours[starts[from + 1]++] = static_cast<idx_t>(to);
      }
    });
  }

  std::vector<idx_t> starts, neighbours, costs;
};

} // namespace

std::vector<unsigned int>
partition_cells(const Mesh &mesh, const std::vector<unsigned int> &contacts, unsigned int n_parts) {
  const std::size_t size = mesh.cells.size();
  std::vector<idx_t> parts(size);
  if (n_parts == 1 || size < fewest_cells * n_parts) {
    for (std::size_t cell = 0; cell < size; ++cell)
      parts[cell] = static_cast<idx_t>((2 * cell + 1) * n_parts / (2 * size));
    return {parts.begin(), parts.end()};
  }

  const std::size_t n_plain = std::count(contacts.begin(), contacts.end(), 0);
  idx_t n_kinds = std::min(n_plain, size - n_plain) < fewest_cells * n_parts ? 1 : 2;
  std::vector<idx_t> weights;
  for (const unsigned int work : contacts) {
    weights.push_back(n_kinds == 1 || work == 0 ? 1 : 0);
    if (n_kinds == 2)
      weights.push_back(static_cast<idx_t>(work));
  }
  CellGraph graph(mesh);
  auto n_cells = static_cast<idx_t>(size);
  auto count = static_cast<idx_t>(n_parts);
  idx_t cut = 0;
  if (METIS_PartGraphRecursive(&n_cells, &n_kinds, graph.starts.data(), graph.neighbours.data(),
                               weights.data(), nullptr, graph.costs.data(), &count, nullptr,
                               std::array<real_t, 2>{1.01F, 1.03F}.data(), nullptr, &cut,
                               parts.data()) != METIS_OK)
    throw std::bad_alloc();
  return {parts.begin(), parts.end()};
}

} // namespace tertium
