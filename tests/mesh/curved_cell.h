#pragma once

#include "sample_meshes.h"

#include <sstream>

namespace tertium::mesh_tests {

/// A quadratic map that keeps areas and volumes.
inline Coordinates bent(const Coordinates &point, unsigned int dimension) {
  const auto [x, y, z] = point;
  return {x + y * y / 8, y, dimension == 3 ? z + x * x / 8 : 0};
}

/// A bent unit cell, with its nodes in the order that some format defines.
struct CurvedCell {
  /// @p order has a word for each node, whose digits are twice its reference coordinates.
  CurvedCell(const std::string &order, double measure) : measure(measure) {
    std::istringstream words(order);
    for (std::string word; words >> word;) {
      dimension = word.size();
      Coordinates point{};
      for (unsigned int d = 0; d < dimension; ++d)
        point[d] = (word[d] - '0') / 2.;
      nodes.push_back(bent(point, dimension));
    }
  }

  void expect_in(const Mesh &mesh) const {
    EXPECT_NEAR(total_measure(mesh), measure, 1e-9);
    const MeshCell &cell = mesh.cells.at(0);
    const std::vector<Coordinates> &points = shape_table(cell.shape).node_points;
    ASSERT_EQ(cell.nodes.size(), points.size());

    // A wedge has been split.
    for (std::size_t n = 0; n < points.size() && mesh.cells.size() == 1; ++n)
      EXPECT_EQ(mesh.nodes[cell.nodes[n]], bent(points[n], dimension)) << "node " << n;
  }

  unsigned int dimension = 0;
  double measure;
  std::vector<Coordinates> nodes;
};

} // namespace tertium::mesh_tests
