#include "base/built_in.h"
#include "base/number_text.h"
#include "base/text.h"
#include "mesh/built_in_source.h"
#include "mesh/mesh_limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tertium {
namespace {

struct Layer {
  std::string name;
  double height;
  unsigned int cells;
};

Layer parse_layer(const std::string &item) {
  const std::size_t second = item.rfind(':');
  const std::size_t first = item.substr(0, second).rfind(':');
  if (first != std::string::npos) {
    const std::string name = trimmed(item.substr(0, first));
    const auto height = typed_number<double>(item.substr(first + 1, second - first - 1));
    const auto cells = typed_number<unsigned int>(item.substr(second + 1));
    if (!name.empty() && height && cells && std::isfinite(*height) && (*height > 0 || *cells == 0))
      return {name, *height, *cells};
  }
  throw ParameterError("Layers", in_quotes(item) +
                                     " in Layers is not 'name: height: cells' with a positive "
                                     "height and a whole number of cells, as in 'gap: 0.25: 4'. "
                                     "With 0 cells it is empty space, of any height.");
}

/// Appends @p cells equal steps that cover @p distance.
void extend_axis(std::vector<double> &axis, double distance, unsigned int cells) {
  const double start = axis.back();
  for (unsigned int i = 1; i < cells; ++i)
    axis.push_back(start + distance * i / cells);
  axis.push_back(start + distance);
}

/// The corners of a box that make each cell. The simplices all share the box's main diagonal, so
/// those of neighbouring boxes match.
std::vector<MeshCell> cells_of_box(unsigned int dimension, bool simplex) {
  if (dimension == 2 && simplex)
    return {{CellShape::triangle, {0, 1, 3}}, {CellShape::triangle, {0, 3, 2}}};
  if (dimension == 2)
    return {{CellShape::quadrilateral, {0, 1, 2, 3}}};
  if (!simplex)
    return {{CellShape::hexahedron, {0, 1, 2, 3, 4, 5, 6, 7}}};
  constexpr CellShape tetrahedron = CellShape::tetrahedron;
  return {{tetrahedron, {0, 1, 3, 7}}, {tetrahedron, {0, 3, 2, 7}}, {tetrahedron, {0, 2, 6, 7}},
          {tetrahedron, {0, 6, 4, 7}}, {tetrahedron, {0, 4, 5, 7}}, {tetrahedron, {0, 5, 1, 7}}};
}

/// Fills the grid with @p pattern, x running fastest. In 2D the z axis holds only 0.
Mesh grid_mesh(unsigned int dimension, const std::array<std::vector<double>, 3> &axes,
               const std::vector<MeshCell> &pattern) {
  Mesh mesh;
  mesh.dimension = dimension;
  const std::size_t row = axes[0].size();
  const std::size_t plane = row * axes[1].size();
  mesh.nodes.reserve(plane * axes[2].size());
  mesh.cells.reserve(plane * axes[2].size() * pattern.size());
  for (std::size_t node = 0; node < plane * axes[2].size(); ++node) {
    const std::array<std::size_t, 3> at{node % row, node % plane / row, node / plane};
    mesh.nodes.push_back({axes[0][at[0]], axes[1][at[1]], axes[2][at[2]]});
    bool starts_box = true;
    for (unsigned int d = 0; d < dimension; ++d)
      starts_box = starts_box && at[d] + 1 < axes[d].size();
    if (starts_box)
      for (const MeshCell &cell : pattern)
        for (unsigned int &corner : mesh.cells.emplace_back(cell).nodes)
          corner = static_cast<unsigned int>(node + corner % 2 + corner / 2 % 2 * row +
                                             corner / 4 * plane);
  }
  return mesh;
}

Region &layer_region(Mesh &mesh, const std::string &name) {
  for (Region &region : mesh.regions)
    if (folded(region.name) == folded(name))
      return region;
  return mesh.regions.emplace_back(Region{name, static_cast<int>(mesh.regions.size()) + 1, {}});
}

class LayersGenerator : public BuiltInSource {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    namespace Patterns = dealii::Patterns;
    prm.add_parameter("Extent", extent, "The width along x, and in 3D along y.",
                      Patterns::List(positive()));
    prm.add_parameter("Cells", cells, "The number of cells along x, and in 3D along y.",
                      Patterns::List(Patterns::Integer(1)));
    prm.add_parameter(
        "Layers", layer_list,
        "'name: height: cells' for each layer, from the origin along the last axis. "
        "Layers of the same name are one region. One with 0 cells is empty space for "
        "`Between`; a height of 0 or less then makes its neighbours touch or overlap.");
    prm.add_parameter("Cell type", cell_type,
                      "'box' gives quadrilaterals or hexahedra. 'simplex' splits each into 2 "
                      "triangles or 6 tetrahedra.",
                      Patterns::Selection("box|simplex"));
  }

  Mesh generate(unsigned int dimension) const override {
    check_count("Extent", extent.size(), dimension);
    check_count("Cells", cells.size(), dimension);
    const std::vector<Layer> layers = parse_layers();
    const std::vector<MeshCell> pattern = cells_of_box(dimension, cell_type == "simplex");
    const unsigned int cells_per_level = checked_level_size(layers, pattern.size());

    std::array<std::vector<double>, 3> axes{{{0.}, {0.}, {0.}}};
    for (unsigned int d = 0; d + 1 < dimension; ++d)
      extend_axis(axes[d], extent[d], cells[d]);
    for (const Layer &layer : layers)
      extend_axis(axes[dimension - 1], layer.height, layer.cells);
    Mesh mesh = grid_mesh(dimension, axes, pattern);

    // An empty layer has got one level of cells, which is left out here.
    std::vector<MeshCell> all = std::exchange(mesh.cells, {});
    auto next = all.begin();
    for (const Layer &layer : layers) {
      if (layer.cells == 0) {
        next += cells_per_level;
        continue;
      }
      Region &region = layer_region(mesh, layer.name);
      for (unsigned int i = 0; i < layer.cells * cells_per_level; ++i) {
        region.cells.push_back(mesh.cells.size());
        mesh.cells.push_back(std::move(*next++));
      }
    }
    return mesh;
  }

private:
  static void check_count(const std::string &key, std::size_t count, unsigned int dimension) {
    if (count + 1 != dimension)
      throw ParameterError(key, key + " needs " +
                                    (dimension == 2 ? "one value in 2D (along x)"
                                                    : "two values in 3D (along x and y)") +
                                    ", but has " + std::to_string(count) +
                                    ". Layers gives the last axis, and decimals take a point.");
  }

  std::vector<Layer> parse_layers() const {
    std::vector<Layer> layers;
    for (const std::string &item : split_list(layer_list))
      layers.push_back(parse_layer(item));
    if (std::all_of(layers.begin(), layers.end(),
                    [](const Layer &layer) { return layer.cells == 0; }))
      throw ParameterError("Layers",
                           "Layers needs at least one 'name: height: cells' with cells, as in "
                           "'block: 1: 8, gap: 0.25: 2'.");
    return layers;
  }

  /// The number of cells in one level of boxes. Throws if the whole mesh is too large.
  unsigned int checked_level_size(const std::vector<Layer> &layers, std::size_t per_box) const {
    auto level_size = static_cast<double>(per_box);
    for (const unsigned int count : cells)
      level_size *= count;
    double total = 0;
    for (const Layer &layer : layers)
      total += level_size * layer.cells;
    if (const auto problem = mesh_size_problem(total, total * bytes_per_mesh_cell))
      throw ParameterError("Cells", "Cells and Layers ask for too much. " + *problem);
    return static_cast<unsigned int>(level_size);
  }

  std::vector<double> extent;
  std::vector<unsigned int> cells;
  std::string layer_list;
  std::string cell_type = "box";
};

TERTIUM_BUILT_IN(MeshGenerator, LayersGenerator, "layers",
                 "A box of named layers, stacked along the last axis from the origin. Its faces "
                 "are x_min ... z_max.");

} // namespace
} // namespace tertium
