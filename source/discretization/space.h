#pragma once

#include "discretization/elements/reference_element.h"
#include "discretization/node_numbers.h"
#include "discretization/relations/relation.h"
#include "solver/vector.h"

#include <boost/container/static_vector.hpp>

#include <cstdint>
#include <variant>

namespace tertium {

template <int dim>
struct Grid;

struct Node {
  Point3 position;

  /// The local index of each field's first component; the others follow it.
  std::array<unsigned int, n_fields> dofs{no_index, no_index, no_index};
};

struct Cell {
  const ReferenceElement *element = nullptr;
  unsigned int domain = 0;
  unsigned int n_components = 0;
  bool owned = false;
  unsigned int piece = 0; ///< Into MeshOutline::pieces.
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
  unsigned int neighbour_piece = no_index; ///< The Cell::piece of that.
};

/// A face's cell, by its Cell::global_index, and its number in that.
using FaceId = std::pair<std::uint64_t, unsigned int>;

/// This rank's part of the finite element space, as flat arrays taken from an hp DoFHandler. It
/// holds the owned cells and one layer of ghosts, so a rank can sum its own rows without messages.
struct Space {
  /// A space that is to replace a @p predecessor shares its Discretization.
  Space(const Model &model, MPI_Comm communicator, const Space *predecessor = nullptr);
  Space(const Space &) = delete;
  Space &operator=(const Space &) = delete;

  const Node &node(const Cell &cell, unsigned int a) const {
    return nodes[cell_nodes[cell.first_node + a]];
  }

  unsigned int node_index(const Cell &cell, unsigned int a) const {
    return cell_nodes[cell.first_node + a];
  }

  const ReferenceFace &reference(const Face &face) const {
    return cells[face.cell].element->faces[face.number];
  }

  /// The piece of the mesh that is the solid at a @p face; no_index if there is none.
  unsigned int solid_at(const Face &face) const {
    const unsigned int own = cells[face.cell].piece, other = face.neighbour_piece;
    return model.is_solid(own)                          ? own
           : other != no_index && model.is_solid(other) ? other
                                                        : no_index;
  }

  FaceId id_of(const Face &face) const { return {cells[face.cell].global_index, face.number}; }

  /// The local index of a component at a node: u, then θ, then the p_i.
  unsigned int dof(const Node &node, unsigned int component) const {
    return component < dimension    ? node.dofs[displacement_field] + component
           : component == dimension ? node.dofs[temperature_field]
                                    : node.dofs[auxiliary_field] + component - dimension - 1;
  }

  Field field_of(unsigned int component) const {
    return component < dimension    ? displacement_field
           : component == dimension ? temperature_field
                                    : auxiliary_field;
  }

  unsigned int first_component(Field field) const {
    return field == displacement_field ? 0 : dimension + (field == auxiliary_field ? 1 : 0);
  }

  boost::container::static_vector<Field, n_fields> fields_of(const Cell &cell) const {
    if (cell.n_components > dimension + 1)
      return {all_fields.begin(), all_fields.end()};
    return {displacement_field, temperature_field};
  }

  /// Whether the tangent has entries between two fields.
  bool couples(Field row, Field column) const {
    if (!model.mechanical)
      return row == temperature_field && column == temperature_field;
    if (row != temperature_field && column != temperature_field)
      return true;
    return model.thermal && row != auxiliary_field && column != auxiliary_field;
  }

  /// Whether the model has an equation for a component.
  bool solves_for(unsigned int component) const {
    return component == dimension ? model.thermal : model.mechanical;
  }

  unsigned int field_width(unsigned int field) const {
    return field == displacement_field ? dimension : field == temperature_field ? 1 : n_auxiliary;
  }

  bool owns(unsigned int dof) const { return dof < owned_ranges[temperature_field].end; }
  bool owns(const Node &node) const { return owns(node.dofs[temperature_field]); }

  GlobalDof global_dof(const Node &node, unsigned int component) const {
    return partition->local_to_global(dof(node, component));
  }

  /// For each node, a number from the first cell that has it. For the nodes of owned cells it does
  /// not depend on the partition.
  std::vector<std::uint64_t> node_keys() const;

  /// That of an unknown of any rank.
  unsigned int component_of(GlobalDof dof) const;

  /// Widens the partition, before any vector is made with it. Collective.
  void add_ghosts(std::vector<GlobalDof> dofs);

  /// Throws InputError if @p dim is not the model's.
  template <int dim>
  Grid<dim> &grid() const;

  /// Calls @p visit with the Grid of the model's dimension.
  template <typename Visit>
  auto with_grid(const Visit &visit) const {
    return std::visit([&](const auto &held) { return visit(*held); }, any_grid);
  }

  const Model &model;
  MPI_Comm communicator;
  unsigned int dimension;
  unsigned int n_auxiliary = 0;

  std::vector<std::unique_ptr<const ReferenceElement>> elements;
  std::vector<Node> nodes;
  std::vector<Cell> cells;
  std::vector<unsigned int> cell_nodes;
  std::vector<Face> faces;
  NodeNumbers numbers;

  Partition partition;
  std::array<Range, n_fields> owned_ranges;

  /// Those of all ranks. A hanging node lies where its relations put it.
  std::vector<Relation> hanging;

  std::variant<std::shared_ptr<Grid<2>>, std::shared_ptr<Grid<3>>> any_grid;

private:
  std::optional<Owners> owners;
  std::vector<std::array<Range, n_fields>> ranges_by_rank;
};

} // namespace tertium
