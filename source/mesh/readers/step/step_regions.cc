#include "mesh/readers/step/step_regions.h"

#include <gmsh.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

namespace tertium {
namespace {

/// Where a solid or a face of Gmsh's model is, and how large.
struct ShapeSignature {
  ShapeSignature(int dimension, int tag) : dimension(dimension) {
    gmsh::model::occ::getMass(dimension, tag, measure);
    gmsh::model::occ::getCenterOfMass(dimension, tag, centre[0], centre[1], centre[2]);
  }

  bool matches(const ShapeSignature &other) const {
    constexpr double tolerance = 1e-9;
    return dimension == other.dimension &&
           std::abs(measure - other.measure) <= tolerance * std::abs(measure) &&
           std::hypot(centre[0] - other.centre[0], centre[1] - other.centre[1],
                      centre[2] - other.centre[2]) <=
               tolerance * std::pow(std::abs(measure), 1. / dimension);
  }

  int dimension;
  double measure = 0;
  std::array<double, 3> centre{};
};

/// Returns the shapes of the highest dimension, if that is 2 or 3.
gmsh::vectorpair import_step_text(const std::string &text, const TemporaryFolder &folder) {
  gmsh::clear();
  gmsh::vectorpair shapes;
  gmsh::model::occ::importShapes(folder.write("parts.step", text).string(), shapes, true, "step");
  gmsh::model::occ::synchronize();
  gmsh::model::getEntities(shapes, std::max(2, gmsh::model::getDimension()));
  return shapes;
}

/// Gmsh names a shape only if it is a whole part, and does not tell which entity of the file it is
/// from. So the other bodies are numbered from 1, and for each binary digit the file is read
/// without those that have it set. The readings that lack a shape spell the number of its body.
class BodyFinder {
public:
  BodyFinder(const std::string &text, const TemporaryFolder &folder) {
    for (StepBody &body : find_step_bodies(text))
      if (body.is_whole_part ? body.part.empty() && !body.name.empty()
                             : !body.part.empty() || !body.name.empty())
        bodies.push_back(std::move(body));
    for (std::size_t digit = 1; digit <= bodies.size(); digit *= 2) {
      std::vector<const StepBody *> left_out;
      for (std::size_t number = 1; number <= bodies.size(); ++number)
        if ((number & digit) != 0)
          left_out.push_back(&bodies[number - 1]);
      std::vector<ShapeSignature> &reading = readings.emplace_back();
      for (const auto &[dimension, tag] : import_step_text(without_bodies(text, left_out), folder))
        reading.emplace_back(dimension, tag);
    }
  }

  /// For a shape of the whole file. Null if it is from none of those bodies.
  const StepBody *body_of(int dimension, int tag) const {
    if (bodies.empty())
      return nullptr;
    const ShapeSignature shape(dimension, tag);
    std::size_t number = 0;
    for (std::size_t place = 0; place < readings.size(); ++place)
      if (std::none_of(readings[place].begin(), readings[place].end(),
                       [&](const ShapeSignature &other) { return shape.matches(other); }))
        number |= std::size_t{1} << place;
    return number == 0 || number > bodies.size() ? nullptr : &bodies[number - 1];
  }

private:
  std::vector<StepBody> bodies;
  std::vector<std::vector<ShapeSignature>> readings;
};

void add_step_regions(const gmsh::vectorpair &shapes, const BodyFinder &finder) {
  // In this order they get their numbers: whole parts, bodies, and parts of several bodies.
  std::array<std::set<std::string>, 3> names;
  std::map<std::string, std::set<int>> tags_of_name;
  int last = 0;
  for (const auto &[dimension, tag] : shapes) {
    last = std::max(last, gmsh::model::addPhysicalGroup(dimension, {tag}, tag));
    std::string path;
    gmsh::model::getEntityName(dimension, tag, path);
    const StepBody *body = finder.body_of(dimension, tag);
    const std::array<std::string, 3> own{last_given_name(path), body != nullptr ? body->name : "",
                                         body != nullptr ? body->part : ""};
    for (std::size_t kind = 0; kind < own.size(); ++kind)
      if (!own[kind].empty()) {
        names[kind].insert(own[kind]);
        tags_of_name[own[kind]].insert(tag);
      }
  }
  std::set<int> named;
  for (const std::set<std::string> &of_kind : names)
    for (const std::string &name : of_kind) {
      const std::set<int> tags = std::exchange(tags_of_name[name], {});
      if (tags.empty())
        continue;
      const int dimension = shapes[0].first;
      const int group =
          tags.size() == 1 && named.insert(*tags.begin()).second
              ? *tags.begin()
              : gmsh::model::addPhysicalGroup(dimension, {tags.begin(), tags.end()}, ++last);
      gmsh::model::setPhysicalName(dimension, group, name);
    }
}

} // namespace

std::optional<std::string> import_step_regions(const std::string &text, const GmshSession &session,
                                               const TemporaryFolder &folder) {
  return session.first_error_of([&] {
    const BodyFinder finder(text, folder);
    add_step_regions(import_step_text(with_slashes_hidden(text), folder), finder);
  });
}

std::vector<Coordinates> find_free_step_faces(const std::string &text,
                                              const TemporaryFolder &folder) {
  gmsh::clear();
  gmsh::vectorpair shapes;
  gmsh::model::occ::importShapes(folder.write("parts.step", text).string(), shapes, false, "step");
  gmsh::model::occ::synchronize();
  gmsh::model::getEntities(shapes, 2);
  std::vector<Coordinates> centres;
  for (const auto &[dimension, tag] : shapes) {
    std::vector<int> solids;
    std::vector<int> edges;
    gmsh::model::getAdjacencies(dimension, tag, solids, edges);
    if (solids.empty())
      centres.push_back(ShapeSignature(dimension, tag).centre);
  }
  return centres;
}

} // namespace tertium
