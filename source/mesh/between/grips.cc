#include "mesh/between/grips.h"

namespace tertium {
namespace {

/// The cells that have slid this share of the most, in faces, get a tighter grip if they swing to
/// and fro, or have slid by more than the second value.
constexpr double sliding_share = 0.3;
constexpr double wild_slip = 0.5;

/// It starts at the first value, changes by the second factor, and is dropped below the third.
constexpr double first_grip = 0.5;
constexpr double grip_factor = 2;
constexpr double least_grip = 0.1;

/// With more, the meshing could stand still short of the solution.
constexpr double greatest_grip = 8;

} // namespace

void pass_on_grips(const SolvedGaps &solved, const Positions &positions, bool is_stuck,
                   GapMesh &fresh) {
  std::vector<double> slips(solved.states.size());
  for (std::size_t index = 0; index < slips.size(); ++index)
    if (const GapCell &cell = solved.mesh->cells[index]; bears_load(cell, solved.states[index]))
      slips[index] = cell.slip(cell.shape(positions)).norm() / cell.size;
  const double most = slips.empty() ? 0 : *std::max_element(slips.begin(), slips.end());
  for (std::size_t index = 0; index < slips.size(); ++index) {
    const GapCell &before = solved.mesh->cells[index];
    const unsigned int same = fresh.find(before.key);
    if (same == no_index || slips[index] == 0)
      continue;
    GapCell &cell = fresh.cells[same];
    cell.earlier_slip = before.slip(before.shape(positions));
    const bool swings = cell.earlier_slip * before.earlier_slip < 0;
    if (is_stuck && slips[index] > sliding_share * most && (swings || slips[index] > wild_slip))
      cell.grip = std::clamp(grip_factor * before.grip, first_grip, greatest_grip);
    else
      cell.grip = swings ? before.grip : before.grip / grip_factor;
    if (cell.grip < least_grip)
      cell.grip = 0;
    cell.grip_modulus =
        cell.grip * solved.states[index].force / (cell.area * cell.depth) * cell.height / cell.size;
  }
}

} // namespace tertium
