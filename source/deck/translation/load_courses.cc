#include "deck/translation/load_courses.h"

#include "base/number_text.h"

namespace tertium {
namespace {

/// What one step says of a family.
struct StepLoads {
  std::vector<DeckLoad> loads;
  bool renews = false;
};

StepLoads given_in(const DeckStep &step, DeckLoad::Family family) {
  const auto found = step.loads.find(family);
  return {found == step.loads.end() ? std::vector<DeckLoad>() : found->second,
          step.renewed.count(family) > 0};
}

/// A step that does not conduct has a temperature for every node.
StepLoads temperatures_in(const Deck &deck, unsigned int index) {
  const DeckStep &step = deck.steps[index];
  StepLoads given = given_in(step, DeckLoad::temperature);
  if (step.conducts()) {
    if (!given.loads.empty())
      deck.refusals.add(given.loads[0].line->where, "*TEMPERATURE in a step with conduction");
    return {{}, true};
  }
  const bool starts_anew = index == 0 || given.renews;
  if (!starts_anew && !deck.steps[index - 1].conducts())
    return given;
  const auto line = std::make_shared<DeckLoad::Line>(
      DeckLoad::Line{"temperatures", step.where, nullptr, 0, !starts_anew});
  StepLoads all;
  for (const unsigned int node : deck.mesh.meshed_nodes)
    all.loads.push_back({{node, temperature_dof}, deck.initial_temperature(node), line});
  all.loads.insert(all.loads.end(), given.loads.begin(), given.loads.end());
  return all;
}

class LoadTracer {
public:
  LoadTracer(const Deck &deck, DeckLoad::Family family)
      : deck(deck), adds(family >= DeckLoad::nodal_force && family <= DeckLoad::distributed_heat),
        is_ramped(adds || family == DeckLoad::film) {}

  void take(unsigned int step, const StepLoads &given) {
    std::map<DeckLoad::Target, DeckLoad> anew;
    for (const DeckLoad &load : given.loads)
      if (const auto [entry, is_new] = anew.emplace(load.target, load); !is_new)
        entry->second = {load.target, load.value + (adds ? entry->second.value : 0), load.line};

    for (auto entry = acting.begin(); entry != acting.end();) {
      const auto next = anew.find(entry->first);
      if (next == anew.end() ? !given.renews : is_same(entry->second.load, next->second)) {
        anew.erase((entry++)->first);
        continue;
      }
      const bool is_cut_off = next != anew.end() && next->second.line->amplitude != nullptr;
      close(entry->second, step, ramps_in(step) && !is_cut_off);
      entry = acting.erase(entry);
    }
    for (const auto &[target, load] : anew)
      acting.emplace(target, Acting{load, step});
  }

  LoadCourses finish() {
    for (const auto &entry : acting)
      close(entry.second, deck.steps.size(), false);
    std::stable_sort(courses.begin(), courses.end(), [](const LoadCourse &a, const LoadCourse &b) {
      return a.line->where.line < b.line->where.line;
    });
    return std::move(courses);
  }

private:
  struct Acting {
    DeckLoad load;
    unsigned int since;
  };

  bool ramps_in(unsigned int step) const { return is_ramped && deck.steps[step].ramps(); }

  static bool is_same(const DeckLoad &a, const DeckLoad &b) {
    return a.line->amplitude == nullptr && b.line->amplitude == nullptr &&
           a.line->holds == b.line->holds && (a.line->holds || a.value == b.value);
  }

  /// From the start of the step @p first up to the @p end of a step.
  TableRows curve_of(const DeckLoad::Line &line, unsigned int first, double end) const {
    const DeckStep &step = deck.steps[first];
    if (line.amplitude == nullptr)
      return {{step.start, ramps_in(first) ? 0.0 : 1.0}, {step.end(), 1}};
    const Amplitude &amplitude = *line.amplitude;
    const double origin = line.delay + (amplitude.is_in_total_time ? 0 : step.start);
    const double last = amplitude.is_in_total_time ? end : step.end();
    TableRows curve{{step.start, amplitude(step.start - origin)}};
    for (const auto &[time, value] : amplitude.points)
      if (const std::vector<double> row{origin + time, value};
          row[0] >= step.start && row[0] < last && row != curve.back())
        curve.push_back(row);
    curve.push_back({last, amplitude(last - origin)});
    return curve;
  }

  /// It is replaced in a @p step, over which it @p fades or before which it ends.
  void close(const Acting &ended, unsigned int step, bool fades) {
    const DeckLoad::Line &line = *ended.load.line;
    const std::string name = to_number<unsigned int>(line.name) ? "" : line.name;
    const auto [entry, is_new] = indices.try_emplace(
        {ended.since, step, fades, line.amplitude, line.delay, line.holds, name}, courses.size());
    if (is_new) {
      const double end = deck.steps[step - 1].end();
      TableRows curve = curve_of(line, ended.since, end);
      if (fades && curve.back()[0] < end)
        curve.push_back({end, curve.back()[1]});
      if (fades)
        curve.push_back({deck.steps[step].end(), 0});
      courses.push_back({ended.since, fades ? step : step - 1, curve, {}, ended.load.line, name});
    }
    courses[entry->second].values[ended.load.target] = ended.load.value;
  }

  using Key =
      std::tuple<unsigned int, unsigned int, bool, const Amplitude *, double, bool, std::string>;

  const Deck &deck;
  const bool adds, is_ramped;
  std::map<DeckLoad::Target, Acting> acting;
  std::map<Key, std::size_t> indices;
  LoadCourses courses;
};

} // namespace

LoadCourses trace_loads(const Deck &deck, DeckLoad::Family family) {
  LoadTracer tracer(deck, family);
  for (unsigned int step = 0; step < deck.steps.size(); ++step) {
    StepLoads given = family == DeckLoad::temperature ? temperatures_in(deck, step)
                                                      : given_in(deck.steps[step], family);
    if (family == DeckLoad::support && step == 0 && !given.renews)
      given.loads.insert(given.loads.begin(), deck.first_supports.begin(),
                         deck.first_supports.end());
    tracer.take(step, given);
  }
  return tracer.finish();
}

} // namespace tertium
