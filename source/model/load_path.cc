#include "model/load_path.h"

#include <set>

namespace tertium {
namespace {

/// A load is looked at this often, at up to this many nodes, besides the times that it names.
constexpr unsigned int even_samples = 4096;
constexpr std::size_t most_points = 12;

/// The shares of its range by which it must come back to have turned, and leave a straight line to
/// have bent.
constexpr double least_return = 0.005;
constexpr double least_bend = 0.05;

/// A jump is looked at this share of the whole time to either side.
constexpr double beside_jump = 1e-9;

std::vector<Point3> spread_points(const Mesh &mesh, const std::vector<unsigned int> &nodes) {
  std::vector<Point3> points;
  const std::size_t count = std::min(most_points, nodes.size());
  for (std::size_t k = 0; k < count; ++k) {
    const auto &[x, y, z] = mesh.nodes[nodes[(2 * k + 1) * nodes.size() / (2 * count)]];
    points.emplace_back(x, y, z);
  }
  return points;
}

std::vector<Point3> points_of(const Mesh &mesh, const Place &place) {
  if (place.point)
    return {*place.point};
  std::vector<unsigned int> nodes;
  for (const unsigned int group : place.face_groups)
    for (const std::vector<unsigned int> &face : mesh.face_groups[group].faces)
      nodes.insert(nodes.end(), face.begin(), face.end());
  for (const unsigned int region : place.regions)
    for (const unsigned int cell : mesh.regions[region].cells)
      nodes.push_back(mesh.cells[cell].nodes[0]);
  for (unsigned int node = 0;
       node < mesh.nodes.size() && place.face_groups.empty() && place.regions.empty(); ++node)
    nodes.push_back(node);
  return spread_points(mesh, nodes);
}

class StopFinder {
public:
  StopFinder(const Model &model, unsigned int steps) : model(model), steps(steps) {}

  void add(const Load &load, std::vector<Point3> points) {
    const Expression &formula = load.expression;
    if (!formula.depends_on("t"))
      return;
    if (!formula.depends_on("x") && !formula.depends_on("y") && !formula.depends_on("z"))
      points.resize(1);
    times = sample_times(formula);
    std::vector<std::vector<double>> curves;
    double range = 0;
    for (const Point3 &point : points) {
      std::vector<double> curve;
      for (const double time : times)
        curve.push_back(formula({point[0], point[1], point[2], time}));
      curve[0] = std::isfinite(curve[0]) ? curve[0] : curve[1];
      if (!std::all_of(curve.begin(), curve.end(), [](double v) { return std::isfinite(v); }))
        continue;
      const auto [low, high] = std::minmax_element(curve.begin(), curve.end());
      range = std::max(range, *high - *low);
      curves.push_back(std::move(curve));
    }
    for (const std::vector<double> &curve : curves) {
      for (std::size_t k = 1; k < curve.size(); ++k)
        if (times[k] - times[k - 1] < 2 * beside_jump * model.end_time &&
            std::abs(curve[k] - curve[k - 1]) > least_bend * range)
          stops.insert(times[k - 1]);
      const std::vector<std::size_t> turns = find_turns(curve, least_return * range);
      for (std::size_t k = 1; k < turns.size(); ++k) {
        stops.insert(times[turns[k]]);
        if (model.has_history())
          add_bends(curve, turns[k - 1], turns[k], least_bend * range);
      }
    }
  }

  std::set<double> stops;

private:
  std::vector<double> sample_times(const Expression &formula) const {
    const double end = model.end_time;
    const unsigned int count = steps < even_samples ? even_samples / steps * steps : even_samples;
    std::set<double> all{end};
    for (unsigned int k = 0; k < count; ++k)
      all.insert(end * k / count);
    double before = 0;
    for (const double mark : formula.landmarks())
      for (const double time : {(std::exchange(before, mark) + mark) / 2, mark - beside_jump * end,
                                mark, mark + beside_jump * end})
        if (time > 0 && time < end)
          all.insert(time);
    return {all.begin(), all.end()};
  }

  /// Both ends, and each extreme from which the curve comes back by more than @p depth.
  static std::vector<std::size_t> find_turns(const std::vector<double> &curve, double depth) {
    std::vector<std::size_t> turns{0};
    std::size_t extreme = 0;
    double sense = 0;
    for (std::size_t k = 1; k < curve.size(); ++k) {
      const double change = curve[k] - curve[extreme];
      if (sense * change > 0) {
        extreme = k;
      } else if (std::abs(change) > depth) {
        if (sense != 0)
          turns.push_back(extreme);
        sense = change;
        extreme = k;
      }
    }
    turns.push_back(curve.size() - 1);
    return turns;
  }

  /// Douglas and Peucker's simplification.
  void add_bends(const std::vector<double> &curve, std::size_t first, std::size_t last,
                 double allowed) {
    const double rate = (curve[last] - curve[first]) / (times[last] - times[first]);
    double largest = allowed;
    std::size_t worst = first;
    for (std::size_t k = first + 1; k < last; ++k)
      if (const double miss = std::abs(curve[k] - curve[first] - rate * (times[k] - times[first]));
          miss > largest) {
        largest = miss;
        worst = k;
      }
    if (worst == first)
      return;
    stops.insert(times[worst]);
    add_bends(curve, first, worst, allowed);
    add_bends(curve, worst, last, allowed);
  }

  const Model &model;
  const unsigned int steps;
  std::vector<double> times;
};

} // namespace

std::vector<double> find_load_stops(const Model &model, unsigned int steps) {
  StopFinder finder(model, steps);
  for (const Boundary &boundary : model.boundaries) {
    const std::vector<Point3> points = points_of(model.mesh, boundary);
    for (const Load *load : {&boundary.normal_displacement, &boundary.pressure,
                             &boundary.convection, &boundary.ambient_temperature})
      finder.add(*load, points);
    for (unsigned int c = 0; c <= model.dimension(); ++c) {
      finder.add(boundary.prescribed[c], points);
      finder.add(boundary.flux[c], points);
    }
    for (const Load &load : boundary.force)
      finder.add(load, points);
  }
  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const Domain &domain = model.domains[index];
    std::vector<unsigned int> nodes;
    for (std::size_t cell = 0; cell < model.mesh.cells.size(); ++cell)
      if (model.cell_domains[cell] == index)
        nodes.push_back(model.mesh.cells[cell].nodes[0]);
    const std::vector<Point3> points = spread_points(model.mesh, nodes);
    finder.add(domain.heat_source, points);
    finder.add(domain.cavity_pressure, points);
    for (const Load &load : domain.body_force)
      finder.add(load, points);
  }
  for (const Load &load : model.periodicity.gradients)
    finder.add(load, {});
  return {finder.stops.begin(), finder.stops.end()};
}

} // namespace tertium
