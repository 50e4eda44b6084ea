#include "dynamics/motion_report.h"

#include "base/text.h"
#include "dynamics/motion_ledger.h"

namespace tertium {
namespace {

/// Shares of the most energy that has been in motion: a gain that makes a state no result, and a
/// gain and a loss that earn a warning.
constexpr double greatest_gain = 0.1;
constexpr double notable_gain = 0.005;
constexpr double notable_loss = 0.1;

/// The momentum may be missed by this share of its peak plus the second share of the impulses,
/// which may cancel.
constexpr double greatest_momentum_miss = 0.01;
constexpr double impulse_share = 0.01;

Vector velocity_of(const Space &space, const std::optional<Motion> &motion) {
  return ghosted_on(space.partition, motion ? motion->rates.velocity : Vector(space.partition));
}

void judge_energy(const MotionBooks &books, double lost, double time, Findings &findings) {
  const double share = lost / books.peak_energy;
  findings.energy_miss = std::abs(share);
  if (share < -notable_gain) {
    const std::string sentence =
        formatted("By t = %.6g the energy has grown by %s. ", time, percentage(-share)) +
        (books.opening_gain > -lost / 2
             ? "The parts overlap as the motion begins, and are thrown apart. Make the fit in a "
               "load step without 'Inertia', or have the medium 'Adjust' them."
             : "Use smaller cells where parts roll or slide, or lower 'Motion tolerance'.");
    if (share < -greatest_gain)
      throw RunError(no_result_at(time) + sentence);
    findings.warnings["gain of energy"] = sentence;
  }
  if (share > notable_loss)
    findings.warnings["loss of energy"] = formatted(
        "By t = %.6g the time steps have damped %s of the energy, in vibrations that are too fine "
        "for the cells or too weak to be followed. If those matter, use smaller cells or lower "
        "'Motion tolerance'. If they die out in reality, give the solids 'Stiffness damping'.",
        time, percentage(share));
}

void judge_momentum(const MotionBooks &books, double time, Findings &findings) {
  const double scale = books.peak_momentum + impulse_share * books.gross_impulse;
  findings.momentum_miss = scale > 0 ? books.momentum_miss / scale : 0;
  if (*findings.momentum_miss > greatest_momentum_miss)
    findings.warnings["momentum"] = formatted(
        "At t = %.6g the momentum misses the impulse of the forces by %s, since they are lost in "
        "the roundoff of the stiffness. Make a part that flies far 'rigid', or give it a lower "
        "modulus.",
        time, percentage(*findings.momentum_miss));
}

} // namespace

void report_motion(ContactSystem &system, const StateReporter &reporter, const Vector &x,
                   double time, const std::optional<Motion> &motion, StateReport &report,
                   Findings &findings) {
  const Energies energies(system, x, motion);
  report.append_late({{"energy.kinetic", energies.kinetic},
                      {"energy.strain", energies.strain},
                      {"energy.work", energies.work},
                      {"energy.dissipated", energies.dissipated},
                      {"energy.numerical", energies.numerical}});
  report.append_late(reporter.probe_vector("v", velocity_of(system.space, motion)));
  findings.energy_miss = findings.momentum_miss = std::numeric_limits<double>::quiet_NaN();
  if (!motion)
    return;
  judge_energy(motion->books, energies.numerical, time, findings);
  judge_momentum(motion->books, time, findings);
}

ExtraField velocity_field(const Space &space, const std::optional<Motion> &motion) {
  const Vector velocity = velocity_of(space, motion);
  std::map<const ReferenceElement *, ShapeTable> patches;
  for (const auto &element : space.elements)
    patches[element.get()] = patch_points(*element);
  ExtraField field{"velocity", 3, std::vector<std::vector<float>>(space.cells.size())};
  for (std::size_t index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    const ShapeTable &table = patches[cell.element];
    for (unsigned int k = 0; k < 3 * table.size() && cell.owned; ++k)
      field.values[index].push_back(static_cast<float>(
          k % 3 < space.dimension ? value_at(space, cell, table, k / 3, velocity.begin(), k % 3)
                                  : 0));
  }
  return field;
}

} // namespace tertium
