#include "model/loads/load_survey.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace tertium {
namespace {

using LoadBox = FormulaBounds::Box;
using LoadEnclosure = FormulaBounds::Enclosure;

/// The index of t among the variables of a load.
constexpr std::size_t time_variable = 3;

/// Each search gives up after so many boxes, which take a few seconds.
constexpr std::size_t most_surveyed_boxes = 5'000'000;

bool is_indivisible(const Interval &time, double end_time) {
  constexpr double earliest_share = 1e-30;
  return width(time) <= std::max(2 * std::numeric_limits<double>::epsilon() * time.upper(),
                                 earliest_share * end_time);
}

/// Puts it in its place, and joins it to those that roundoff does not tell from it.
void add_break(std::vector<LoadSurvey::Break> &breaks, const Interval &time, double jump) {
  const double blur = LoadSurvey::blur * time.upper();
  const auto next = std::partition_point(breaks.begin(), breaks.end(), [&](const auto &other) {
    return other.after + blur < time.lower();
  });
  if (next == breaks.end() || next->before - blur > time.upper())
    breaks.insert(next, {time.lower(), time.upper(), jump});
  else
    *next = {std::min(next->before, time.lower()), std::max(next->after, time.upper()),
             std::max(next->jump, jump)};
}

/// Bisects the time until the parts of the formula that depend on t alone are smooth.
class TimeBisection {
public:
  TimeBisection(const PlacedLoad &load, LoadSurvey &survey) : load(load), survey(survey) {
    survey.times = {0};
    divide(load.box[time_variable]);
    survey.times.push_back(end_time);
  }

private:
  LoadEnclosure over(const Interval &time) const {
    return bounds_of(load.load->expression)
        .over({load.box[0], load.box[1], load.box[2], time}, 1,
              [](std::size_t, const LoadEnclosure &part) {
                return part.variables[time_variable] && part.variables.count() == 1;
              });
  }

  /// A row of a table if there is one inside, which saves searching for it.
  double middle_of(const Interval &time) const {
    const std::vector<double> &marks = load.load->expression.landmarks();
    const auto first = std::upper_bound(marks.begin(), marks.end(), time.lower());
    const auto last = std::lower_bound(first, marks.end(), time.upper());
    return first < last ? first[(last - first) / 2] : median(time);
  }

  void divide(const Interval &time) {
    if (++n_boxes > most_surveyed_boxes) {
      survey.is_complete = false;
      return;
    }
    const LoadEnclosure found = over(time);
    if (found.roughness > 0 && !is_indivisible(time, end_time)) {
      const double middle = middle_of(time);
      divide({time.lower(), middle});
      divide({middle, time.upper()});
      return;
    }
    if (found.roughness > 0)
      add_break(survey.breaks, time, found.jumps ? found.roughness : 0);

    // The last piece grows for as long as it stays smooth.
    if (time.lower() > survey.times.back() &&
        over({survey.times.back(), time.upper()}).roughness > 0)
      survey.times.push_back(time.lower());
  }

  const PlacedLoad &load;
  LoadSurvey &survey;
  const double end_time = load.box[time_variable].upper();
  std::size_t n_boxes = 0;
};

/// Bisects space and time until each feature that depends on both is seen wherever it gets to.
class PassageSearch {
public:
  PassageSearch(const PlacedLoad &load, LoadSurvey &survey, double resolution)
      : load(load), bounds(bounds_of(load.load->expression)), survey(survey),
        resolution(resolution) {
    bounds.over(load.box);
    for (const LoadEnclosure &part : bounds.parts())
      is_mixed.push_back(part.variables[time_variable] && part.variables.count() > 1);
  }

  /// False if there are too many boxes.
  bool run() {
    std::size_t n_breaks = 0;
    do {
      n_breaks = survey.breaks.size();
      found.clear();
      for (const Interval &time : spans_between_jumps())
        divide({load.box[0], load.box[1], load.box[2], time});
    } while (survey.breaks.size() > n_breaks && n_boxes <= most_surveyed_boxes);
    survey.passages.assign(found.begin(), found.end());
    return n_boxes <= most_surveyed_boxes;
  }

private:
  /// Of the highest value of the load.
  static constexpr double negligible_share = 1e-4;

  std::vector<Interval> spans_between_jumps() const {
    std::vector<Interval> spans;
    double start = 0;
    for (const LoadSurvey::Break &next : survey.breaks)
      if (next.jump > 0) {
        spans.emplace_back(start, next.before);
        start = next.after;
      }
    spans.emplace_back(start, end_time);
    return spans;
  }

  bool moves(std::size_t index, const LoadEnclosure &part) const {
    return is_mixed[index] && part.variables[time_variable];
  }

  /// Of the features that do not show in the box at the start or at the end of its time.
  LoadEnclosure unseen_in(const LoadBox &box) const {
    std::vector<double> seen(is_mixed.size());
    for (const double time : {box[time_variable].lower(), box[time_variable].upper()}) {
      bounds.over({box[0], box[1], box[2], time});
      for (std::size_t index = 0; index < seen.size(); ++index)
        seen[index] = std::max(seen[index], width(bounds.parts()[index].range));
    }
    return bounds.over(box, 1, [&](std::size_t index, const LoadEnclosure &part) {
      return moves(index, part) && width(part.range) > 2 * seen[index];
    });
  }

  void divide_along(std::size_t variable, LoadBox box) {
    const auto [first, second] = bisect(box[variable]);
    for (const Interval &half : {first, second}) {
      box[variable] = half;
      divide(box);
    }
  }

  void divide(const LoadBox &box) {
    if (++n_boxes > most_surveyed_boxes)
      return;
    const Interval &time = box[time_variable];
    const double sample =
        load.load->expression({median(box[0]), median(box[1]), median(box[2]), median(time)});
    peak = std::isfinite(sample) ? std::max(peak, std::abs(sample)) : peak;
    const LoadEnclosure moving =
        bounds.over(box, 1, [this](std::size_t index, const LoadEnclosure &part) {
          return moves(index, part);
        });
    if (moving.roughness <= negligible_share * peak)
      return;

    if (const LoadEnclosure unseen = unseen_in(box); unseen.roughness > negligible_share * peak) {
      if (is_indivisible(time, end_time)) {
        add_break(survey.breaks, time, unseen.roughness);
      } else {
        found.insert(median(time));
        divide_along(time_variable, box);
      }
      return;
    }
    std::array<double, 3> sides{};
    for (std::size_t i = 0; i < sides.size(); ++i)
      sides[i] = moving.variables[i] ? width(box[i]) : 0;
    if (const auto *longest = std::max_element(sides.begin(), sides.end()); *longest > resolution)
      divide_along(longest - sides.begin(), box);
  }

  const PlacedLoad &load;
  const FormulaBounds &bounds;
  LoadSurvey &survey;
  const double resolution;
  const double end_time = load.box[time_variable].upper();
  std::vector<bool> is_mixed; // by part of the formula
  std::set<double> found;
  double peak = 0;
  std::size_t n_boxes = 0;
};

} // namespace

LoadSurvey LoadSurvey::of_time_alone(const PlacedLoad &load) {
  LoadSurvey survey;
  const TimeBisection bisection(load, survey);
  return survey;
}

LoadSurvey::LoadSurvey(const PlacedLoad &load) : LoadSurvey(of_time_alone(load)) {
  if (!is_complete || !load.load->varies_in_space())
    return;

  // A feature that takes too many boxes is far wider than a cell, so larger ones see it too.
  constexpr double coarsening = 4;
  is_complete = PassageSearch(load, *this, load.cell_size / 2).run() ||
                PassageSearch(load, *this, coarsening * load.cell_size).run();
}

} // namespace tertium
