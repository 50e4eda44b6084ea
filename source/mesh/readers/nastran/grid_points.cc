#include "mesh/readers/nastran/grid_points.h"

#include "base/number_text.h"
#include "mesh/cell_geometry.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

constexpr unsigned int most_nested_systems = 1000;

/// @p kind is R, C or S. Angles are in degrees, and a sphere's first is from the z axis.
Coordinates as_rectangular(char kind, const Coordinates &local) {
  const double r = local[0], theta = local[1] * M_PI / 180, phi = local[2] * M_PI / 180;
  if (kind == 'C')
    return {r * std::cos(theta), r * std::sin(theta), local[2]};
  if (kind == 'S')
    return {r * std::sin(theta) * std::cos(phi), r * std::sin(theta) * std::sin(phi),
            r * std::cos(theta)};
  return local;
}

Coordinates direction_between(const Coordinates &from, const Coordinates &to) {
  const Coordinates step{to[0] - from[0], to[1] - from[1], to[2] - from[2]};
  const double norm = length(step);
  return {step[0] / norm, step[1] / norm, step[2] / norm};
}

bool is_system_name(const std::string &name, const std::string &family) {
  return name == family + 'R' || name == family + 'C' || name == family + 'S';
}

} // namespace

bool GridPoints::read(const BulkEntry &entry, SkippedInput &skipped) {
  if (entry.name == "GRID" || entry.name == "GRDSET") {
    // Anything else in the fields after the coordinates shows that they have slipped.
    for (std::size_t index = 5; index < entry.fields.size(); ++index)
      if (!entry.is_blank(index) && (index >= 8 || !to_number<int>(entry.fields[index].text)))
        entry.refuse(index, index < 8 ? "a whole number, or blank" : "blank");
    if (entry.label(6, 0) != 0)
      skipped.add(SkippedInput::case_data, "the supports in " + entry.name, entry.where);
    if (entry.name == "GRDSET") {
      default_system = entry.label(1, 0);
    } else {
      grid_of_label.emplace_hint(grid_of_label.end(), entry.label(0), grids.size());
      grids.push_back({entry.label(0), entry.label(1, no_index), entry.point(2), entry.place()});
    }
    return true;
  }
  const bool is_by_grids = is_system_name(entry.name, "CORD1");
  if (!is_by_grids && !is_system_name(entry.name, "CORD2"))
    return false;
  add_system(entry, 0);
  if (is_by_grids && !entry.is_blank(4))
    add_system(entry, 4);
  return true;
}

void GridPoints::add_system(const BulkEntry &entry, std::size_t first_field) {
  const auto [known, is_new] =
      systems.emplace(entry.label(first_field), System{entry, first_field});
  const BulkEntry &earlier = known->second.entry;
  const auto same_text = [](const auto &a, const auto &b) { return a.text == b.text; };
  if (!is_new && (entry.name != earlier.name ||
                  !std::equal(entry.fields.begin(), entry.fields.end(), earlier.fields.begin(),
                              earlier.fields.end(), same_text)))
    throw InputError(entry.where,
                     formatted("Coordinate system %u is also defined at %s. Give each a number of "
                               "its own.",
                               known->first, earlier.where.text()));
}

Coordinates GridPoints::in_basic(unsigned int system, const Coordinates &local,
                                 const SourceLocation &user, unsigned int depth) {
  if (system == 0)
    return local;
  const auto found = systems.find(system);
  if (found == systems.end())
    throw InputError(user, formatted("This entry is in coordinate system %u, which no CORD1R, "
                                     "CORD1C, CORD1S, CORD2R, CORD2C or CORD2S defines.",
                                     system));
  System &frame = found->second;
  if (!frame.origin)
    place(frame, depth);
  const Coordinates along = as_rectangular(frame.entry.name.back(), local);
  Coordinates point = *frame.origin;
  for (unsigned int axis = 0; axis < 3; ++axis)
    for (unsigned int d = 0; d < 3; ++d)
      point[d] += along[axis] * frame.axes[axis][d];
  return point;
}

/// The origin, a point on the z axis, or one in the x-z plane.
Coordinates GridPoints::defining_point(const System &system, unsigned int index,
                                       unsigned int depth) {
  const BulkEntry &entry = system.entry;
  if (is_system_name(entry.name, "CORD2"))
    return in_basic(entry.label(1, 0), entry.point(2 + 3 * index), entry.where, depth + 1);
  const std::size_t field = system.first_field + 1 + index;
  const auto found = grid_of_label.find(entry.label(field));
  if (found == grid_of_label.end())
    entry.refuse(field, "the number of a GRID");
  const Grid &grid = grids[found->second];
  return in_basic(system_of(grid), grid.local, entry.where, depth + 1);
}

void GridPoints::place(System &system, unsigned int depth) {
  if (depth > most_nested_systems)
    throw InputError(system.entry.where, "This coordinate system is defined in terms of itself. "
                                         "Its chain of systems must end in the basic one, 0.");
  const Coordinates origin = defining_point(system, 0, depth);
  const Coordinates z = direction_between(origin, defining_point(system, 1, depth));
  const Coordinates normal = cross(z, direction_between(origin, defining_point(system, 2, depth)));
  if (!(length(normal) > 1e-10))
    throw InputError(system.entry.where,
                     "The three points of this coordinate system lie on one line. They are its "
                     "origin, a point on its z axis, and one in its x-z plane.");
  const Coordinates y = direction_between({}, normal);
  system.axes = {cross(y, z), y, z};
  system.origin = origin;
}

void GridPoints::add_to(ElementList &list) {
  for (const Grid &grid : grids)
    list.add_node(grid.label, in_basic(system_of(grid), grid.local, list.location(grid.place), 0),
                  grid.place);
}

} // namespace tertium
