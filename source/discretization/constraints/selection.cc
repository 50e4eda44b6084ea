#include "discretization/constraints/selection.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "discretization/geometry.h"

namespace tertium {
namespace {

std::vector<unsigned int> select_faces(const Space &space, const Place &place,
                                       const std::set<FaceId> &closed) {
  const auto is_named = [&](const Face &face) {
    if (place.face_groups.empty())
      return face.neighbour_domain == no_index && closed.count(space.id_of(face)) == 0;
    return std::find_first_of(face.groups.begin(), face.groups.end(), place.face_groups.begin(),
                              place.face_groups.end()) != face.groups.end();
  };
  std::vector<unsigned int> faces;
  for (unsigned int index = 0; index < space.faces.size(); ++index) {
    const Face &face = space.faces[index];
    if (!face.takes_conditions || !is_named(face))
      continue;
    const CellPositions positions(space, space.cells[face.cell]);
    if (!place.filter ||
        place.filter.at(positions.position(space.reference(face).centre, 0), 0) != 0)
      faces.push_back(index);
  }
  return faces;
}

std::vector<unsigned int> select_cells(const Space &space, const Place &place) {
  const std::vector<bool> is_named = space.model.outline.pieces_in(place.regions);
  std::vector<unsigned int> cells;
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    Point3 centre;
    for (unsigned int v = 0; v < cell.element->n_vertices; ++v)
      centre += space.node(cell, v).position / cell.element->n_vertices;
    if (is_named[cell.piece] && (!place.filter || place.filter.at(centre, 0) != 0))
      cells.push_back(index);
  }
  return cells;
}

unsigned int select_node(const Space &space, const Place &place) {
  unsigned int nearest = no_index;
  double distance = std::numeric_limits<double>::max();
  for (unsigned int node = 0; node < space.nodes.size(); ++node) {
    const double to_node = space.nodes[node].position.distance(*place.point);
    if (space.owns(space.nodes[node]) && to_node < distance) {
      nearest = node;
      distance = to_node;
    }
  }
  const auto least = dealii::Utilities::MPI::min_max_avg(distance, space.communicator);
  if (least.min > 1e-5 * space.model.extent)
    throw InputError(
        place.where,
        place.title + " has its Point at " + point_text(*place.point, space.dimension) +
            ", where the mesh has no node. The nearest one is at " +
            text_of_least(space.communicator, distance,
                          nearest == no_index
                              ? ""
                              : point_text(space.nodes[nearest].position, space.dimension)) +
            '.');
  const bool here = least.min_index == dealii::Utilities::MPI::this_mpi_process(space.communicator);
  return here ? nearest : no_index;
}

std::map<unsigned int, NumberedNode> select_numbered(const Space &space, const Place &place) {
  std::vector<unsigned int> numbers;
  numbers.reserve(place.nodes.size());
  for (const auto &entry : place.nodes)
    numbers.push_back(entry.first);
  std::map<unsigned int, NumberedNode> found = find_numbered(space, numbers);
  for (const unsigned int number : numbers)
    if (found.count(number) == 0)
      throw InputError(place.where, formatted("%s names the node %u, which the cells lack at this "
                                              "degree. Set 'Degree = 2'.",
                                              place.title, number));
  if (found.empty())
    throw InputError(place.where, place.title + " selects no node of any cell.");
  return found;
}

} // namespace

Selection::Selection(const Space &space, const Place &place, const std::set<FaceId> &closed) {
  if (place.point)
    point = select_node(space, place);
  else if (place.is_on_nodes())
    numbered = select_numbered(space, place);
  else if (place.regions.empty())
    collectively(space.communicator, [&] { faces = select_faces(space, place, closed); });
  else
    collectively(space.communicator, [&] { cells = select_cells(space, place); });

  std::vector<bool> is_selected(space.nodes.size());
  for (const unsigned int index : faces)
    for (const unsigned int a : space.reference(space.faces[index]).nodes)
      is_selected[space.node_index(space.cells[space.faces[index].cell], a)] = true;
  for (const unsigned int index : cells)
    for (unsigned int a = 0; a < space.cells[index].n_nodes(); ++a)
      is_selected[space.node_index(space.cells[index], a)] = true;
  for (unsigned int node = 0; node < space.nodes.size() && place.is_on_nodes(); ++node)
    if (const auto entry = place.nodes.find(space.numbers.of_nodes[node]);
        entry != place.nodes.end() && space.owns(space.nodes[node])) {
      is_selected[node] = true;
      weights[node] = entry->second;
    }
  for (unsigned int node = 0; node < space.nodes.size(); ++node)
    if ((is_selected[node] || node == point) && space.owns(space.nodes[node]))
      nodes.push_back(node);

  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(space.communicator);
  const unsigned int first_rank =
      dealii::Utilities::MPI::min(nodes.empty() ? no_index : rank, space.communicator);
  if (first_rank == rank)
    first_node = nodes.front();
  const std::string kind = place.regions.empty() ? "face" : "cell";
  if (first_rank == no_index)
    throw InputError(place.filter ? place.filter.where : place.where,
                     place.title + " selects no " + kind + ". " +
                         (place.filter ? "'Where' must hold at the centre of at least one of its " +
                                             kind + "s, in the undeformed mesh."
                                       : "'Faces' must name a group that holds cell faces."));
}

void Selection::for_each_face_share(const Space &space, const ShareVisitor &visit) const {
  for (const unsigned int index : faces) {
    const Cell &cell = space.cells[space.faces[index].cell];
    const ReferenceFace &face = space.reference(space.faces[index]);
    const CellPositions positions(space, cell);
    for (unsigned int q = 0; q < face.quadrature.size(); ++q) {
      const double area = positions.area(face, q).norm();
      const Point3 position = positions.position(face.quadrature, q);
      for (const unsigned int a : face.nodes)
        if (space.owns(space.node(cell, a)))
          visit(cell, a, face.quadrature.at(q, 0)[a] * area, position);
    }
  }
}

} // namespace tertium
