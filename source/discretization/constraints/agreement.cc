#include "discretization/constraints/agreement.h"

#include <algorithm>
#include <set>
#include <sstream>

namespace tertium {
namespace {

void check_same_value(const Model &model, const Boundary &first, const Load &a,
                      const Boundary &second, const Load &b, const Point3 &point, double scale) {
  if (!a || !b)
    return;
  if (a.is_hold != b.is_hold) {
    const Load &given = a.is_hold ? b : a;
    if (given.expression.depends_on("t") ||
        (given.onset && (*given.onset > 0 || given.at(point, 0) != 0)))
      throw InputError(b.where, a.title() + " and " + b.title() + " both act at " +
                                    point_text(point, model.dimension()) +
                                    ", where one holds what the other moves. Keep them apart with "
                                    "'Faces', 'Where' or 'During'.");
    return;
  }
  for (const double share : {1.0, 0.013, 0.137, 0.291, 0.419, 0.577, 0.733, 0.887}) {
    const double time = model.start_time + share * (model.end_time - model.start_time);
    const double one = a.at(point, time);
    const double other = b.at(point, time);
    if (std::abs(one - other) <= 1e-12 * std::abs(one) + 1e-14 * scale)
      continue;
    std::ostringstream cause;
    cause << "Boundary '" << second.name << "' sets '" << b.key << "' to " << other << " at "
          << point_text(point, model.dimension()) << " and t = " << time << ", but Boundary '"
          << first.name << "' (" << a.where.text() << ") sets it to " << one
          << " there. Give them the same value, or keep them apart with 'Faces' or 'Where'.";
    throw InputError(b.where, cause.str());
  }
}

std::vector<unsigned int> in_both(const std::vector<unsigned int> &a,
                                  const std::vector<unsigned int> &b) {
  std::vector<unsigned int> common;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(common));
  return common;
}

/// The nodes at which two selections do more than touch.
std::set<unsigned int> shared_nodes(const Space &space, const Selection &a, const Selection &b) {
  std::set<unsigned int> nodes;
  std::vector<unsigned int> faces = in_both(a.faces, b.faces);
  for (const auto &[surface, volume] : {std::pair{&a, &b}, std::pair{&b, &a}}) {
    for (const unsigned int face : surface->faces)
      if (std::binary_search(volume->cells.begin(), volume->cells.end(), space.faces[face].cell))
        faces.push_back(face);
    if (std::binary_search(volume->nodes.begin(), volume->nodes.end(), surface->point))
      nodes.insert(surface->point);
  }
  for (const unsigned int face : faces)
    for (const unsigned int k : space.reference(space.faces[face]).nodes)
      nodes.insert(space.node_index(space.cells[space.faces[face].cell], k));
  for (const unsigned int cell : in_both(a.cells, b.cells))
    for (unsigned int k = 0; k < space.cells[cell].n_nodes(); ++k)
      nodes.insert(space.node_index(space.cells[cell], k));
  return nodes;
}

} // namespace

void check_agreement(const Space &space, const std::vector<Selection> &selections) {
  const Model &model = space.model;
  for (unsigned int later = 0; later < selections.size(); ++later)
    for (unsigned int earlier = 0; earlier < later; ++earlier)
      for (const unsigned int node : shared_nodes(space, selections[earlier], selections[later])) {
        const Boundary &first = model.boundaries[earlier];
        const Boundary &second = model.boundaries[later];
        const Point3 &point = space.nodes[node].position;
        for (unsigned int c = 0; c <= space.dimension; ++c)
          check_same_value(model, first, first.prescribed[c], second, second.prescribed[c], point,
                           c < space.dimension ? model.extent : 1);
        check_same_value(model, first, first.normal_displacement, second,
                         second.normal_displacement, point, model.extent);
      }
}

} // namespace tertium
