#include "solver/nonlinear/relaxation_control.h"

namespace tertium {

void RelaxationControl::raise_shift() {
  namespace shift = constants::shift;
  present.shift = present.shift > 0 ? shift::factor * present.shift
                  : last_shift > 0  ? std::max(shift::least, last_shift / shift::factor)
                                    : shift::first;
}

void RelaxationControl::lower_shift(double length) {
  namespace shift = constants::shift;
  last_shift = present.shift;
  shifted_steps += last_shift > 0 ? 1 : 0;
  if (length > shift::trusted_length)
    present.shift /= shift::factor;
  if (present.shift < shift::negligible)
    present.shift = 0;
}

bool RelaxationControl::adapt_stage(const Step &step, std::optional<double> highest) {
  namespace stages = constants::stages;
  const bool is_settled =
      shifted_steps == 0 || (step.change < stages::settled_change_after_shift && last_shift == 0);
  const bool is_long = step.length >= stages::settled_length;
  const double stage = present.stage;
  const bool may_rise = stage_drop == 0 && highest;
  const auto rise = [&](double decades) { present.stage = std::min(*highest, stage + decades); };
  if (may_rise && step.is_first && step.length < stages::blocked_length && present.shift == 0) {
    rise(stages::rise_when_blocked - stages::rise_by_decade * std::log10(step.length));
  } else if (may_rise && step.length < stages::stuck_length) {
    rise(stages::rise_when_stuck);
  } else if (may_rise && !is_long && ++crawled > stages::longest_crawl) {
    rise(stages::rise_after_crawl);
    crawled = 0;
  } else if (stage > 0 && is_long && is_settled && !step.leaves_supports_short) {
    stage_drop = shifted_steps > 0 ? stages::drop_after_shift
                 : step.change < stages::idle_change
                     ? std::max(stages::first_fast_drop, 2 * stage_drop)
                     : stages::usual_drop;
    present.stage = stage_below(stage, stage_drop);
  }
  return present.stage != stage;
}

} // namespace tertium
