#pragma once

#include "mesh/cell_shape.h"

#include <boost/container/static_vector.hpp>

namespace tertium {

constexpr unsigned int max_face_nodes = 9;

/// The nodes of an edge in 2D or a face in 3D, ordered like those of a triangle or quadrilateral
/// cell. They run anticlockwise as seen from outside.
using FaceNodes = boost::container::static_vector<unsigned int, max_face_nodes>;

/// Reference coordinates on a face. The second is unused in 2D.
using FacePoint = std::array<double, 2>;

/// Those of the cell's first @p n_nodes nodes that lie on one of ShapeFacts::faces.
FaceNodes nodes_of_face(CellShape shape, unsigned int n_nodes, unsigned int face);

FacePoint face_node_point(unsigned int n_vertices, unsigned int node);

/// The two vertices of each edge of a face. In 2D an "edge" is one end, given twice.
std::vector<std::array<unsigned int, 2>> face_edges(unsigned int n_vertices);

/// The shape functions of a face at one point.
struct FaceBasis {
  FaceBasis(unsigned int n_vertices, unsigned int n_nodes, const FacePoint &point);

  using ByNode = std::array<double, max_face_nodes>;
  ByNode values{};
  std::array<ByNode, 2> slopes{};

  /// Bernstein's polynomials: like the values they sum to 1, but none is ever negative.
  ByNode shares{};
};

} // namespace tertium
