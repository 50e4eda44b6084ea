#include "discretization/conditions.h"

#include "base/collective.h"
#include "discretization/geometry.h"

#include <algorithm>
#include <map>
#include <sstream>

namespace tertium {
namespace {

Selection select_faces(const Space &space, const Boundary &boundary) {
  const auto is_named = [&](const Face &face) {
    if (boundary.face_groups.empty())
      return face.neighbour_domain == no_index;
    return std::find_first_of(face.groups.begin(), face.groups.end(), boundary.face_groups.begin(),
                              boundary.face_groups.end()) != face.groups.end();
  };
  Selection selection;
  unsigned int n_owned = 0;
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < space.faces.size(); ++index) {
      const Face &face = space.faces[index];
      const Cell &cell = space.cells[face.cell];
      if (!face.takes_conditions || !is_named(face))
        continue;
      const Point3 centre = CellPositions(space, cell).position(space.reference(face).centre, 0);
      if (boundary.filter && boundary.filter.at(centre, 0) == 0)
        continue;
      selection.faces.push_back(index);
      n_owned += cell.owned ? 1 : 0;
    }
  });
  if (dealii::Utilities::MPI::sum(n_owned, space.communicator) == 0)
    throw InputError(boundary.filter ? boundary.filter.where : boundary.where,
                     "Boundary '" + boundary.name + "' selects no face. " +
                         (boundary.filter ? "'Where' must hold at the centre of at least one of "
                                            "its faces, in the undeformed mesh."
                                          : "'Faces' must name a group that holds cell faces."));
  return selection;
}

Selection select_node(const Space &space, const Boundary &boundary) {
  unsigned int nearest = no_index;
  double distance = std::numeric_limits<double>::max();
  for (unsigned int node = 0; node < space.nodes.size(); ++node) {
    const double to_node = space.nodes[node].position.distance(*boundary.point);
    if (space.owns(space.nodes[node]) && to_node < distance) {
      nearest = node;
      distance = to_node;
    }
  }
  const auto least = dealii::Utilities::MPI::min_max_avg(distance, space.communicator);
  if (least.min > 1e-5 * space.model.extent)
    throw InputError(
        boundary.where,
        "Boundary '" + boundary.name + "' has its Point at " +
            point_text(*boundary.point, space.dimension) +
            ", where the mesh has no node. The nearest one is at " +
            text_of_least(space.communicator, distance,
                          nearest == no_index
                              ? ""
                              : point_text(space.nodes[nearest].position, space.dimension)) +
            '.');
  const bool here = least.min_index == dealii::Utilities::MPI::this_mpi_process(space.communicator);
  return {{}, here ? nearest : no_index};
}

template <typename Visit>
void for_each_face_node(const Space &space, unsigned int face_index, const Visit &visit) {
  const Face &face = space.faces[face_index];
  for (const unsigned int a : space.reference(face).nodes)
    visit(space.cell_nodes[space.cells[face.cell].first_node + a]);
}

void check_same_values(const Model &model, const Boundary &first, const Boundary &second,
                       const Point3 &point) {
  for (unsigned int c = 0; c <= model.dimension(); ++c) {
    const Load &a = first.prescribed[c];
    const Load &b = second.prescribed[c];
    if (!a || !b)
      continue;
    const double roundoff = c < model.dimension() ? 1e-14 * model.extent : 1e-14;
    for (const double share : {1.0, 0.013, 0.137, 0.291, 0.419, 0.577, 0.733, 0.887}) {
      const double time = share * model.end_time;
      const double one = a.at(point, time);
      const double other = b.at(point, time);
      if (std::abs(one - other) <= 1e-12 * std::abs(one) + roundoff)
        continue;
      std::ostringstream cause;
      cause << "Boundary '" << second.name << "' sets '" << b.key << "' to " << other << " at "
            << point_text(point, model.dimension()) << " and t = " << time << ", but Boundary '"
            << first.name << "' (" << a.where.text() << ") sets it to " << one
            << " there. Give them the same value, or keep them apart with 'Faces' or 'Where'.";
      throw InputError(b.where, cause.str());
    }
  }
}

} // namespace

Conditions::Conditions(const Space &space) : space(space) {
  const Model &model = space.model;
  std::map<unsigned int, Prescription> by_dof;
  for (unsigned int index = 0; index < model.boundaries.size(); ++index) {
    const Boundary &boundary = model.boundaries[index];
    selections.push_back(boundary.point ? select_node(space, boundary)
                                        : select_faces(space, boundary));
    const auto claim = [&](unsigned int node) {
      for (unsigned int c = 0; c <= space.dimension; ++c)
        if (boundary.prescribed[c] && space.owns(space.nodes[node]))
          by_dof[space.dof(space.nodes[node], c)] = {node, c, index};
    };
    for (const unsigned int face : selections.back().faces)
      for_each_face_node(space, face, claim);
    if (selections.back().node != no_index)
      claim(selections.back().node);
  }
  collectively(space.communicator, [this] { check_agreement(); });

  Vector marks(space.partition);
  const Range auxiliaries = space.owned_ranges[auxiliary_field];
  std::fill(marks.begin() + auxiliaries.begin, marks.begin() + auxiliaries.end, 1.0);
  for (const Cell &cell : space.cells)
    for (unsigned int c = space.dimension + 1; c < cell.n_components; ++c)
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        if (const unsigned int dof = space.dof(space.node(cell, a), c); space.owns(dof))
          marks.local_element(dof) = 0;
  for (const auto &[dof, prescription] : by_dof) {
    prescriptions.push_back(prescription);
    marks.local_element(dof) = 1;
  }
  const Range temperatures = space.owned_ranges[temperature_field];
  if (!model.thermal)
    std::fill(marks.begin() + temperatures.begin, marks.begin() + temperatures.end, 1.0);
  const WithGhosts all(marks);
  is_prescribed.assign(all.values(),
                       all.values() + temperatures.end + space.partition->n_ghost_indices());
}

void Conditions::check_agreement() const {
  const std::vector<Boundary> &boundaries = space.model.boundaries;
  for (unsigned int second = 0; second < boundaries.size(); ++second)
    for (unsigned int first = 0; first < second; ++first) {
      const Selection &a = selections[first];
      const Selection &b = selections[second];
      const auto check = [&](unsigned int node) {
        if (space.owns(space.nodes[node]))
          check_same_values(space.model, boundaries[first], boundaries[second],
                            space.nodes[node].position);
      };

      // Faces that only touch may differ along their common edge. A point must agree with all.
      std::vector<unsigned int> common;
      std::set_intersection(a.faces.begin(), a.faces.end(), b.faces.begin(), b.faces.end(),
                            std::back_inserter(common));
      for (const unsigned int face : common)
        for_each_face_node(space, face, check);
      if (a.node != no_index && a.node == b.node)
        check(a.node);
      for (const auto &[point, surface] : {std::pair{a.node, &b}, std::pair{b.node, &a}})
        for (const unsigned int face : surface->faces)
          for_each_face_node(space, face, [&, wanted = point](unsigned int node) {
            if (node == wanted)
              check(node);
          });
    }
}

void Conditions::prescribe(const Instant &instant, const Vector &initial, Vector &x) const {
  collectively(space.communicator, [&] {
    for (const Prescription &entry : prescriptions) {
      const Node &node = space.nodes[entry.node];
      const unsigned int dof = space.dof(node, entry.component);
      x.local_element(dof) =
          space.model.boundaries[entry.boundary].prescribed[entry.component].ramped(
              node.position, instant.time, instant.shortfall, initial.local_element(dof));
    }
  });
}

} // namespace tertium
