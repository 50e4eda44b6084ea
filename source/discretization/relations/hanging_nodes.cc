#include "discretization/relations/hanging_nodes.h"

#include "discretization/geometry.h"
#include "discretization/grid.h"

// DoFTools::make_hanging_node_constraints() knows no serendipity element, and holds p at zero where
// a medium meets a coarser solid.
namespace tertium {
namespace {

/// The reference coordinates in @p coarse of its vertices and of those that split its edges.
template <typename DofCell>
std::map<unsigned int, Point3> vertex_places(const DofCell &coarse,
                                             const ReferenceElement &element) {
  std::map<unsigned int, Point3> places;
  for (const unsigned int v : coarse->vertex_indices())
    places[coarse->vertex_index(v)] = element.nodes[v];
  for (const unsigned int number : coarse->line_indices())
    if (const auto line = coarse->line(number); line->has_children())
      places[line->child(0)->vertex_index(1)] =
          (places[line->vertex_index(0)] + places[line->vertex_index(1)]) / 2;
  return places;
}

void hang_node(const Space &space, const Cell &fine, const Node &node, const Cell &coarse,
               const Point3 &place, std::vector<Relation> &relations) {
  constexpr double roundoff = 1e-12;
  for (unsigned int b = 0; b < coarse.n_nodes(); ++b)
    if (&space.node(coarse, b) == &node)
      return;
  const ShapeTable table = coarse.element->tabulate({place});
  for (unsigned int c = 0; c < std::min(fine.n_components, coarse.n_components); ++c) {
    Relation &relation = relations.emplace_back();
    relation.position = CellPositions(space, coarse).position(table, 0);
    relation.terms.emplace_back(space.global_dof(node, c), 1);
    for (unsigned int b = 0; b < coarse.n_nodes(); ++b)
      if (const double weight = table.at(0, 0)[b]; std::abs(weight) > roundoff)
        relation.terms.emplace_back(space.global_dof(space.node(coarse, b), c), -weight);
  }
}

template <int dim>
void hang_face(const Grid<dim> &grid, unsigned int index, unsigned int face,
               std::vector<Relation> &relations) {
  const Space &space = grid.space;
  const Cell &fine = space.cells[index];
  const auto &cell = grid.cells[index];
  const Cell &coarse = space.cells[grid.space_cells[cell->neighbor(face)->active_cell_index()]];
  const std::map<unsigned int, Point3> places =
      vertex_places(cell->neighbor(face), *coarse.element);
  const Point3 centre =
      coarse.element->faces[cell->neighbor_of_coarser_neighbor(face).first].centre.points[0];

  const ReferenceFace &reference = fine.element->faces[face];
  for (const unsigned int a : reference.nodes) {
    Point3 place;
    for (unsigned int k = 0; k < reference.n_vertices; ++k) {
      const unsigned int vertex = reference.nodes[k];
      const auto known = places.find(cell->vertex_index(vertex));
      place += fine.element->vertex_weight(vertex, fine.element->nodes[a]) *
               (known != places.end() ? known->second : centre);
    }
    hang_node(space, fine, space.node(fine, a), coarse, place, relations);
  }
}

} // namespace

std::vector<Relation> find_hanging_nodes(const Space &space) {
  if (!space.model.triangulation)
    return {};
  std::vector<Relation> relations;
  space.with_grid([&](const auto &grid) {
    for (unsigned int index = 0; index < space.cells.size(); ++index)
      for (const unsigned int face : grid.cells[index]->face_indices())
        if (const auto &cell = grid.cells[index];
            cell->is_locally_owned() && !cell->at_boundary(face) && cell->neighbor_is_coarser(face))
          hang_face(grid, index, face, relations);
  });
  relations = sorted(gather_relations(space.communicator, relations, true));
  drop_repeats(relations);
  return relations;
}

void place_hanging_nodes(Space &space) {
  for (Node &node : space.nodes) {
    const GlobalDof dof = space.global_dof(node, 0);
    const auto found = std::partition_point(
        space.hanging.begin(), space.hanging.end(),
        [dof](const Relation &relation) { return relation.terms.front().first < dof; });
    if (found != space.hanging.end() && found->terms.front().first == dof)
      node.position = found->position;
  }
}

} // namespace tertium
