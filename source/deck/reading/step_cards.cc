#include "deck/reading/card_readers.h"

namespace tertium {
namespace {

void read_step(const Card &card, DeckReading &reading) {
  std::vector<DeckStep> &steps = reading.deck.steps;
  if (std::exchange(reading.is_in_step, true))
    throw InputError(card.where, "This *STEP begins before the last has had its *END STEP.");
  DeckStep step;
  if (!steps.empty()) {
    const DeckStep &last = steps.back();
    step.start = last.end();
    step.has_nlgeom = last.has_nlgeom;
    step.frequency = last.frequency;
    step.time_points = last.time_points;
    step.fields = last.fields;
    step.prints = last.prints;
  }
  step.where = card.where;
  card.pass_over({"name", "inc"});
  reading.ignore(card, {"unsymm", "extrapolation", "convertsdi", "solver"});
  if (card.has("nlgeom"))
    step.has_nlgeom = card.flag("nlgeom");
  if (const std::string kind = card.word("amplitude"); kind == "ramp" || kind == "step")
    step.ramp = kind == "ramp";
  else if (!kind.empty())
    reading.refuse(card, "amplitude");
  steps.push_back(std::move(step));
  reading.requests_of_step.clear();
  reading.open_material = nullptr;
  reading.open_interaction = nullptr;
}

void read_end_step(const Card &card, DeckReading &reading) {
  const DeckStep &step = reading.step(card);
  reading.is_in_step = false;
  if (!step.procedure)
    throw InputError(step.where, "This *STEP needs a *STATIC, *DYNAMIC, *HEAT TRANSFER or *COUPLED "
                                 "TEMPERATURE-DISPLACEMENT.");
}

void read_procedure(const Card &card, DeckReading &reading) {
  DeckStep &step = reading.step(card);
  if (step.procedure)
    throw InputError(card.where, "A *STEP has one procedure, and this is its second.");
  step.procedure = card.name == "static"         ? DeckStep::statics
                   : card.name == "dynamic"      ? DeckStep::dynamics
                   : card.name == "heattransfer" ? DeckStep::heat_transfer
                                                 : DeckStep::coupled;
  step.is_steady = step.conducts() && card.flag("steadystate");
  step.is_direct = card.flag("direct");
  reading.ignore(card, {"solver", "deltmx", "alpha", "haftol", "initial"});
  if (card.word("explicit", "0") != "0")
    reading.refuse(card, "explicit");
  if (card.lines.empty())
    return;
  const DataLine &line = card.lines[0];
  step.period = line.number(1) == 0 ? 1 : line.number(1);
  step.increment = line.number(0) == 0 ? step.period : line.number(0);
  if (step.period < 0 || step.increment < 0)
    throw InputError(line.where, "The time increment and the time period must be above 0.");
  if (step.increment < step.period)
    reading.ignored.try_emplace("the time increment", line.where);
}

bool is_in_total_time(const Card &card, const DeckReading &reading) {
  const std::string time = card.word("time", "steptime");
  if (time != "steptime" && time != "totaltime")
    reading.refuse(card, "time");
  return time == "totaltime";
}

void read_amplitude(const Card &card, DeckReading &reading) {
  const auto [entry, is_new] =
      reading.deck.amplitudes.emplace(folded(card.required("name")), Amplitude{{{0, 0}}});
  if (!is_new)
    throw InputError(card.where, "Another *AMPLITUDE has this name. Give each its own.");
  Amplitude &amplitude = entry->second;
  amplitude.is_in_total_time = is_in_total_time(card, reading);
  if (card.word("definition", "tabular") != "tabular")
    reading.refuse(card, "definition");
  const double later = card.number("shiftx").value_or(0),
               higher = card.number("shifty").value_or(0);
  if (!card.unasked().empty() || card.word("definition", "tabular") != "tabular")
    return;
  card.first_line();
  std::vector<std::pair<double, double>> points;
  for (const DataLine &line : card.lines)
    for (std::size_t field = 0; field < line.fields.size(); field += 2) {
      const double time = line.number(field) + later;
      if (!points.empty() && time < points.back().first)
        throw InputError(line.where, "The times of an *AMPLITUDE must rise.");
      points.emplace_back(time, line.number(field + 1) + higher);
    }
  amplitude.points = std::move(points);
}

void read_time_points(const Card &card, DeckReading &reading) {
  constexpr double most_times = 1e5;
  TimePoints &points = reading.deck.time_points[folded(card.required("name"))];
  points.are_in_total_time = is_in_total_time(card, reading);
  const bool generates = card.flag("generate");
  for (const DataLine &line : card.lines) {
    const double count =
        generates ? std::floor((line.number(1) - line.number(0)) / line.number(2) + 1e-6) + 1
                  : static_cast<double>(line.fields.size());
    if (!(count >= 1 && count + static_cast<double>(points.times.size()) <= most_times))
      throw InputError(line.where, "With GENERATE, a line is 'first, last, step'. There may be up "
                                   "to 100,000 time points.");
    for (unsigned int k = 0; k < count; ++k)
      points.times.push_back(generates ? line.number(0) + k * line.number(2) : line.number(k));
  }
}

} // namespace

CardReaders step_readers() {
  return {{"step", read_step},
          {"endstep", read_end_step},
          {"static", read_procedure},
          {"dynamic", read_procedure},
          {"heattransfer", read_procedure},
          {"coupledtemperature-displacement", read_procedure},
          {"amplitude", read_amplitude},
          {"timepoints", read_time_points}};
}

} // namespace tertium
