#include "model/loads/load_path.h"

#include "base/sort_uniquely.h"
#include "base/text.h"
#include "model/loads/load_survey.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <cmath>
#include <set>

namespace tertium {
namespace {

/// A load is sampled this often over the whole time, and in each of its smooth pieces.
constexpr unsigned int even_samples = 4096;
constexpr unsigned int piece_samples = 8;

/// The shares of its range by which it must come back to have turned, and leave a straight line to
/// have bent.
constexpr double least_return = 0.005;
constexpr double least_bend = 0.05;

/// A brief high pulse must not dwarf long low ones, so no range counts as more than this many times
/// the mean size.
constexpr double widest_range_over_mean = 10;

/// Without history, only bends this share of the whole time apart matter. The control of the error
/// in time sees the others.
constexpr double brief_share = 1e-3;

/// Shares of the time itself. Stops that are closer than the first are one, and substeps cannot
/// follow a pulse that is briefer than the second.
constexpr double same_time = 1e-11;
constexpr double briefest_pulse = 1e-10;

/// The stop before a jump leaves this share of the way from the stops beside it, to be sure that
/// the load has not yet jumped.
constexpr double jump_clearance = 1e-7;

/// A load over time, at one point or as a bound over a part of its place.
using LoadCurve = std::function<double(double)>;

/// Upper and lower bounds, which show a spot that lies between all points.
void add_envelopes(const Load &load, FormulaBounds::Box box, unsigned int halvings,
                   std::vector<LoadCurve> &curves) {
  const FormulaBounds &bounds = bounds_of(load.expression);
  const FormulaBounds::Enclosure whole =
      bounds.over(box, 1, [](std::size_t, const FormulaBounds::Enclosure &part) {
        return part.variables[0] || part.variables[1] || part.variables[2];
      });
  if (whole.roughness == 0)
    return;
  if (halvings == 0) {
    for (const double sign : {-1, 1})
      curves.emplace_back([&bounds, box, sign](double time) {
        return sign * (sign * bounds.over({box[0], box[1], box[2], time}).range).upper();
      });
    return;
  }
  std::array<double, 3> sides{};
  for (std::size_t i = 0; i < sides.size(); ++i)
    sides[i] = whole.variables[i] ? width(box[i]) : 0;
  Interval &longest = box[std::max_element(sides.begin(), sides.end()) - sides.begin()];
  const auto [first, second] = bisect(longest);
  for (const Interval &half : {first, second}) {
    longest = half;
    add_envelopes(load, box, halvings - 1, curves);
  }
}

/// Finds the stops of one load.
class StopFinder {
public:
  StopFinder(const Model &model, const PlacedLoad &placed, unsigned int steps)
      : model(model), survey(placed), times(sample_times(steps)) {
    constexpr unsigned int envelope_halvings = 3;
    const Expression &formula = placed.load->expression;
    std::vector<LoadCurve> curves;
    for (const Point3 &point : placed.points)
      curves.emplace_back([&formula, point](double time) {
        return formula({point[0], point[1], point[2], time});
      });
    add_envelopes(*placed.load, placed.box, envelope_halvings, curves);
    const bool has_spots = curves.size() > placed.points.size();

    std::vector<std::vector<double>> samples;
    for (const LoadCurve &curve : curves)
      samples.push_back(sample(curve));
    const double depth = least_return * std::min(range, widest_range_over_mean * mean_size);
    for (std::size_t index = 0; index < curves.size(); ++index)
      if (!samples[index].empty())
        add_turns(curves[index], samples[index], depth);
    stops.insert(survey.passages.begin(), survey.passages.end());

    // A spot that hops changes no curve.
    for (const LoadSurvey::Break &moment : survey.breaks)
      if (moment.jump > depth &&
          (has_spots || std::any_of(curves.begin(), curves.end(), [&](const LoadCurve &curve) {
             return std::abs(curve(moment.after * (1 + LoadSurvey::blur)) -
                             curve(moment.before * (1 - LoadSurvey::blur))) > depth;
           })))
        jumps.insert(moment.before);
  }

  bool is_complete() const { return survey.is_complete; }

  std::set<double> stops, jumps;
  std::optional<double> too_brief; ///< The time of a pulse that is.

private:
  std::vector<double> sample_times(unsigned int steps) const {
    const double end = model.end_time;
    const unsigned int count = steps < even_samples ? even_samples / steps * steps : even_samples;
    std::vector<double> all{end};
    for (unsigned int k = 0; k < count; ++k)
      all.push_back(end * k / count);
    for (std::size_t k = 1; k < survey.times.size() && survey.is_complete; ++k) {
      const double start = survey.times[k - 1];
      const double length = survey.times[k] - start;
      const unsigned int n = length < piece_samples * end / count ? piece_samples : 1;
      for (unsigned int j = 0; j < n; ++j)
        all.push_back(start + length * j / n);
    }
    for (const LoadSurvey::Break &moment : survey.breaks)
      all.push_back(std::min(end, moment.after * (1 + LoadSurvey::blur)));
    sort_uniquely(all);
    return all;
  }

  /// Empty if it is not finite. Widens the load's range and mean size.
  std::vector<double> sample(const LoadCurve &curve) {
    std::vector<double> values(times.size());
    std::transform(times.begin(), times.end(), values.begin(), curve);
    values[0] = std::isfinite(values[0]) ? values[0] : values[1];
    double integral = 0;
    for (std::size_t k = 1; k < times.size(); ++k)
      integral += std::abs(values[k]) * (times[k] - times[k - 1]);
    if (!std::isfinite(integral))
      return {};
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    range = std::max(range, *high - *low);
    mean_size = std::max(mean_size, integral / model.end_time);
    return values;
  }

  /// Both ends, and each extreme from which the curve comes back by more than @p depth.
  static std::vector<std::size_t> find_turns(const std::vector<double> &values, double depth) {
    std::vector<std::size_t> turns{0};
    std::size_t extreme = 0;
    double sense = 0;
    for (std::size_t k = 1; k < values.size(); ++k) {
      const double change = values[k] - values[extreme];
      if (sense * change > 0) {
        extreme = k;
      } else if (std::abs(change) > depth) {
        if (sense != 0)
          turns.push_back(extreme);
        sense = change;
        extreme = k;
      }
    }
    turns.push_back(values.size() - 1);
    return turns;
  }

  /// The time at which a smooth curve turns, near the sample at which it seems to after a @p swing.
  double crest_near(const LoadCurve &curve, std::size_t sample, double swing) const {
    constexpr int bits = 20;
    constexpr double least_gain = 1e-9;
    const double start = times[sample - 1];
    const double length = times[sample + 1] - start;
    const auto [share, depth] = boost::math::tools::brent_find_minima(
        [&](double along) { return -curve(start + along * length) / swing; }, 0.0, 1.0, bits);
    return depth < -curve(times[sample]) / swing - least_gain ? start + share * length
                                                              : times[sample];
  }

  void add_turns(const LoadCurve &curve, const std::vector<double> &values, double depth) {
    const std::vector<std::size_t> turns = find_turns(values, depth);
    for (std::size_t k = 1; k < turns.size(); ++k) {
      const std::size_t first = turns[k - 1];
      const std::size_t last = turns[k];
      const double swing = std::abs(values[last] - values[first]);
      const auto falls_back = [&](double side) {
        return std::abs(curve(times[last] * (1 + side * briefest_pulse)) - values[last]) >
               swing / 2;
      };
      if (k + 1 < turns.size() && !too_brief && falls_back(-1) && falls_back(1))
        too_brief = times[last];
      stops.insert(k + 1 < turns.size() ? crest_near(curve, last, values[last] - values[first])
                                        : times[last]);
      if (model.has_history())
        add_bends(values, first, last, least_bend * range, stops);

      std::set<double> bends{times[first], times[last]};
      add_bends(values, first, last, std::max(least_bend * swing, depth), bends);
      for (auto bend = bends.begin(); std::next(bend) != bends.end(); ++bend)
        if (*std::next(bend) - *bend < brief_share * model.end_time)
          stops.insert({*bend, *std::next(bend)});
    }
  }

  /// Douglas and Peucker's simplification.
  void add_bends(const std::vector<double> &values, std::size_t first, std::size_t last,
                 double allowed, std::set<double> &bends) const {
    const double rate = (values[last] - values[first]) / (times[last] - times[first]);
    double largest = allowed;
    std::size_t worst = first;
    for (std::size_t k = first + 1; k < last; ++k)
      if (const double miss =
              std::abs(values[k] - values[first] - rate * (times[k] - times[first]));
          miss > largest) {
        largest = miss;
        worst = k;
      }
    if (worst == first)
      return;
    bends.insert(times[worst]);
    add_bends(values, first, worst, allowed, bends);
    add_bends(values, worst, last, allowed, bends);
  }

  const Model &model;
  const LoadSurvey survey;
  const std::vector<double> times;
  double range = 0, mean_size = 0;
};

/// A time that no substep may pass over.
struct LoadStop {
  double time;
  bool jumps;
};

/// From 0 to @p end. Of those that coincide, the first jump or else the first stop is left.
std::vector<LoadStop> distinct_stops(std::vector<LoadStop> all, double end) {
  constexpr double start_share = 1e-29;
  all.push_back({end, false});
  std::sort(all.begin(), all.end(), [](auto &a, auto &b) { return a.time < b.time; });
  std::vector<LoadStop> distinct{{0, false}};
  for (const LoadStop &stop : all)
    if (stop.time - distinct.back().time > std::max(same_time * stop.time, start_share * end))
      distinct.push_back(stop);
    else if (stop.jumps && !distinct.back().jumps)
      distinct.back() = {distinct.size() > 1 ? stop.time : 0, true};
  return distinct;
}

/// Whether a ramp from the unloaded state has anything to bring on. Convection is not ramped.
bool acts_at_start(const Model &model, const PlacedLoad &placed) {
  Interval unloaded(0.0);
  for (const Boundary &boundary : model.boundaries) {
    if (placed.load == &boundary.convection || placed.load == &boundary.ambient_temperature)
      return false;
    if (placed.load != &boundary.prescribed[model.dimension()])
      continue;
    unloaded = Interval::empty();
    for (const Domain &domain : model.domains)
      if (!domain.is_medium())
        unloaded =
            hull(unloaded, domain.initial_temperature
                               ? place_load(model, domain.initial_temperature, domain).at(0).range
                               : Interval(domain.material.reference_temperature));
  }
  if (const double size = norm(placed.at(0).range - unloaded); std::isfinite(size)) {
    constexpr double roundoff = 1e-12;
    const double later = norm(bounds_of(placed.load->expression).over(placed.box).range);
    return size > (std::isfinite(later) ? roundoff * later : 0);
  }
  return std::any_of(placed.points.begin(), placed.points.end(), [&](const Point3 &point) {
    return std::isnormal(placed.load->expression({point[0], point[1], point[2], 0}));
  });
}

} // namespace

LoadPath find_load_path(const Model &model, unsigned int steps) {
  LoadPath path;
  std::vector<LoadStop> all;
  for (const PlacedLoad &placed : place_loads(model)) {
    const Load &load = *placed.load;
    if (!load.expression.depends_on("t"))
      continue;
    const StopFinder finder(model, placed, steps);
    for (const double time : finder.stops)
      all.push_back({time, false});
    for (const double time : finder.jumps)
      all.push_back({time, true});
    if (!finder.is_complete())
      path.warnings.push_back(
          formatted("%s changes too often to be followed, so the results may miss some of it. "
                    "Give its mean over time instead, or a shorter 'End time'.",
                    load.title()));
    else if (finder.too_brief)
      path.warnings.push_back(
          formatted("%s has a pulse at t = %.6g that is too brief to be followed, so the results "
                    "may miss it. It must last %g of that time or more.",
                    load.title(), *finder.too_brief, briefest_pulse));
  }

  const double end = model.end_time;
  const std::vector<LoadStop> distinct = distinct_stops(all, end);
  for (std::size_t k = 0; k < distinct.size(); ++k) {
    double time = distinct[k].time;
    if (distinct[k].jumps && k > 0) {
      const double room = std::min(time - distinct[k - 1].time,
                                   k + 1 < distinct.size() ? distinct[k + 1].time - time : end);
      const double clearance = std::max(LoadSurvey::blur * time, jump_clearance * room);
      const double start = model.start_time;
      const double reported =
          start + (end - start) * std::round((time - start) / (end - start) * steps) / steps;
      time = reported <= time && reported > time - 2 * clearance ? reported : time - clearance;
    }
    if (distinct[k].jumps && time >= model.start_time)
      path.jumps.push_back(time);
    if (time > model.start_time && (distinct[k].jumps || k + 1 < distinct.size()))
      path.stops.push_back(time);
  }
  return path;
}

bool needs_preloading(const Model &model) {
  if (model.transient || !model.mechanical || !model.has_history())
    return false;
  const std::vector<PlacedLoad> loads = place_loads(model);

  // Users' laws and terms may follow the time itself.
  const bool changes_with_time =
      !model.extensions.empty() ||
      std::any_of(model.domains.begin(), model.domains.end(),
                  [](const Domain &domain) {
                    return domain.material.history_law != nullptr &&
                           domain.material.built_in == nullptr;
                  }) ||
      std::any_of(loads.begin(), loads.end(),
                  [](const PlacedLoad &placed) { return placed.load->expression.depends_on("t"); });
  return changes_with_time && std::any_of(loads.begin(), loads.end(), [&](const PlacedLoad &load) {
           return acts_at_start(model, load);
         });
}

} // namespace tertium
