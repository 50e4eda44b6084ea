#pragma once

#include "discretization/reference_element.h"
#include "solver/sparse_matrix.h"

#include <cstdint>
#include <limits>

namespace tertium {

constexpr unsigned int no_index = std::numeric_limits<unsigned int>::max();

/// The fields, in the order of their components. Vectors store u, then p, then θ.
enum NodeField { displacement_field, temperature_field, auxiliary_field };

struct Node {
  Point3 position;

  /// The local index of each field's first component; the others follow it.
  std::array<unsigned int, 3> dofs{no_index, no_index, no_index};
};

struct Cell {
  const ReferenceElement *element = nullptr;
  unsigned int domain = 0;
  unsigned int n_components = 0;
  bool owned = false;
  unsigned int source_cell = 0;
  std::uint64_t global_index = 0;
  std::size_t first_node = 0; ///< Into Space::cell_nodes.

  unsigned int n_nodes() const { return element->nodes.size(); }
};

/// One side of a face that is on the outside, between two domains, or in a face group.
struct Face {
  unsigned int cell = 0;
  unsigned int number = 0;
  unsigned int neighbour_domain = no_index; ///< no_index on the outside.

  /// Conditions act on one side of an inner face only: the solid's, if there is a choice.
  bool takes_conditions = true;
  std::vector<unsigned int> groups;
  double neighbour_size = 0; ///< The shortest distance between two vertices of the cell beyond.
};

/// This rank's part of the finite element space, as flat arrays taken from an hp DoFHandler. It
/// holds the owned cells and one layer of ghosts, so a rank can sum its own rows without messages.
struct Space {
  Space(const Model &model, MPI_Comm communicator);

  const Node &node(const Cell &cell, unsigned int a) const {
    return nodes[cell_nodes[cell.first_node + a]];
  }

  const ReferenceFace &reference(const Face &face) const {
    return cells[face.cell].element->faces[face.number];
  }

  /// The local index of a component at a node: u, then θ, then the p_i.
  unsigned int dof(const Node &node, unsigned int component) const {
    return component < dimension    ? node.dofs[displacement_field] + component
           : component == dimension ? node.dofs[temperature_field]
                                    : node.dofs[auxiliary_field] + component - dimension - 1;
  }

  unsigned int field_width(unsigned int field) const {
    return field == displacement_field ? dimension : field == temperature_field ? 1 : n_auxiliary;
  }

  bool owns(unsigned int dof) const { return dof < owned_ranges[temperature_field].end; }
  bool owns(const Node &node) const { return owns(node.dofs[temperature_field]); }

  const Model &model;
  MPI_Comm communicator;
  unsigned int dimension;
  unsigned int n_auxiliary = 0;

  std::vector<std::unique_ptr<const ReferenceElement>> elements;
  std::vector<Node> nodes;
  std::vector<Cell> cells;
  std::vector<unsigned int> cell_nodes;
  std::vector<Face> faces;

  Partition partition;
  std::array<Range, 3> owned_ranges; ///< By NodeField.

  /// The dealii::DoFHandler<dimension>, which keeps the triangulation alive.
  std::shared_ptr<const void> dof_handler;
};

/// Gives a vector its ghost values for as long as this object lives. Collective.
class WithGhosts {
public:
  explicit WithGhosts(const Vector &vector) : vector(vector) { vector.update_ghost_values(); }
  ~WithGhosts() { vector.zero_out_ghost_values(); }
  WithGhosts(const WithGhosts &) = delete;
  WithGhosts &operator=(const WithGhosts &) = delete;

  /// The owned and ghost values, by local index.
  const double *values() const { return vector.begin(); }

private:
  const Vector &vector;
};

} // namespace tertium
