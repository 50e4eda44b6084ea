#include "connections/attachment/turning_attachment.h"

#include "material/rotation.h"

#include <numeric>

namespace tertium {
namespace {

/// A preconditioner joins each of this many nodes to all the others.
constexpr std::size_t most_coupled_nodes = 150;

/// A rigid region that flies far gets this share of the penalty. The roundoff of its place would
/// else make greater forces than its spin does.
constexpr double share_of_flying_tools = 1e-3;

} // namespace

TurningAttachment::TurningAttachment(const Space &space, Pivot &pivot)
    : Mechanism(space, pivot.boundary.title, pivot.boundary.where), pivot(pivot),
      is_rigid(pivot.boundary.attachment.kind == Attachment::rigid),
      turns_every_way(!pivot.turns_little && pivot.turns_freely == std::array{true, true, true}) {
  source = pivot.index;
  for (unsigned int c = 0; c < 6; ++c)
    if (c < 3 ? pivot.moves_freely[c] : pivot.turns_freely[c - 3]) {
      components.push_back(c);
      coordinates.push_back(c < 3 ? Coordinate() : Coordinate{longest_turn * frame.size()});
    }
  const unsigned int dimension = space.dimension;
  n_constraints = dimension + (is_rigid ? dimension * frame.n_arms : dimension == 2 ? 1 : 3);

  // The modulus of a rigid region means nothing, and it may meet any other part.
  const bool is_tool = is_rigid && !pivot.boundary.regions.empty();
  const double share = space.model.has_inertia ? share_of_flying_tools : 1;
  choose_penalty(is_tool ? share * space.model.stiffest_modulus() : frame.modulus, frame.size(),
                 frame.centroid);
  if (is_rigid) {
    joints = frame.joints;
    sums = frame.sample(0);
  } else {
    sums = frame.means();
    if (frame.n_members > most_coupled_nodes)
      sample = frame.sample(most_coupled_nodes);
    else
      sums.terms = gather_items(space.communicator, sums.terms, true);
  }
  add_restraints();
}

void TurningAttachment::add_restraints() {
  std::array<Values, 3> spin{};
  for (unsigned int j = 0; j < 3; ++j)
    for (unsigned int k = 0; k < frame.n_arms && frame.radius(j) > 0; ++k) {
      const Vector3 lever =
          cross_product_3d(frame.axes[j], frame.arm(k)) / std::pow(frame.radius(j), 2);
      for (unsigned int c = 0; c < 9; ++c)
        spin[c / 3][3 * (k + 1) + c % 3] += frame.axes[j][c / 3] * lever[c % 3];
    }
  const auto add = [&](Values factors, const Vector3 &of_spin) {
    for (unsigned int c = 0; c < 3 * n_sums; ++c)
      factors[c / 3] += of_spin[c % 3] * spin[c % 3][c / 3];
    restraints.push_back({{Relation::guide, 0, {}, {}}, sums.combined(space.dimension, factors)});
  };
  for (unsigned int i = 0; i < 3; ++i) {
    const Vector3 unit = identity_matrix()[i];
    if (i < space.dimension && !pivot.moves_freely[i])
      add({unit[0], unit[1], unit[2]}, cross_product_3d(pivot.position - frame.centroid, unit));
    if ((space.dimension == 3 || i == 2) && !pivot.turns_freely[i])
      add({}, frame.size() * unit);
  }
}

std::vector<Relation> TurningAttachment::relations(const std::vector<bool> & /*is_taken*/) {
  std::vector<Relation> all;
  for (const PivotFrame::Member &member : frame.members) {
    const auto is_it = [&](const NodeSums::Term &leader) {
      return leader.displacement == member.dofs.displacement;
    };
    if (!is_rigid || std::any_of(sums.terms.begin(), sums.terms.end(), is_it))
      continue;
    const std::array<double, 4> own = frame.coordinates_of(member.position);
    for (unsigned int i = 0; i < space.dimension; ++i) {
      Relation &relation = all.emplace_back(
          Relation{{Relation::guide, 0, member.position, {}}, {{member.dofs.displacement + i, 1}}});
      for (const auto &[leader, weights] : sums.terms)
        relation.terms.emplace_back(
            leader + i, -std::inner_product(own.begin(), own.end(), weights.begin(), 0.0));
    }
  }
  return all;
}

void TurningAttachment::start_from(const Vector &x, const Memory &found) {
  pivot.start_from(found);
  Mechanism::start_from(x, found);
}

Mechanism::Equations TurningAttachment::equations(const Variables &variables) const {
  const Vector3 &present = pivot.pose.rotation;
  const Vector3 first_turn = turns_every_way ? present : Vector3();
  Triple displacement(pivot.pose.displacement), second_turn(present - first_turn);
  for (std::size_t k = 0; k < components.size(); ++k)
    if (components[k] < 3)
      displacement[components[k]] += variables.changes[k];
    else
      second_turn[components[k] - 3] += variables.changes[k] / frame.size();
  const auto moved = [&](const Vector3 &arm) {
    const Vector3 first = sweep_of(first_turn, arm);
    return Triple(Triple(first) + pivot.sweep(second_turn, Triple(arm + first)));
  };

  Equations result;
  const auto hold = [&](const Triple &misfit) {
    for (unsigned int i = 0; i < space.dimension; ++i)
      result.constraints.push_back(misfit[i]);
  };
  hold(variables.sums[0] - displacement - moved(frame.centroid - pivot.position));
  Triple twist, spin;
  std::array<Triple, 3> axes;
  for (unsigned int k = 0; k < 3; ++k) {
    const Triple move = moved(frame.axes[k]);
    const Triple misfit = variables.sums[k + 1] - frame.spreads[k] * move;
    const Triple turned = Triple(frame.axes[k]) + move;
    axes[k] = pivot.turns_little ? Triple(frame.axes[k]) : turned;
    twist += frame.spreads[k] * cross_product_3d(axes[k], misfit);
    spin += 0.5 * cross_product_3d(
                      Triple(frame.axes[k] +
                             sweep_of(pivot.turns_little ? Vector3() : present, frame.axes[k])),
                      turned);
    if (is_rigid && k < frame.n_arms)
      hold(misfit);
  }
  for (unsigned int k = space.dimension == 2 ? 2 : 0; k < 3 && !is_rigid; ++k)
    result.constraints.emplace_back(twist * axes[k] / frame.radius(k));
  result.work = displacement * Triple(pivot.force) + spin * Triple(pivot.moment);
  return result;
}

double TurningAttachment::skew_stiffness(unsigned int row, unsigned int column) const {
  // A moment about a fixed axis has no potential in 3D.
  const auto spin = [&](unsigned int k) {
    return components[k] < 3 ? Vector3()
                             : spin_of(turns_every_way ? Vector3() : pivot.pose.rotation,
                                       identity_matrix()[components[k] - 3] / frame.size());
  };
  return pivot.turns_little ? 0 : pivot.moment * cross_product_3d(spin(row), spin(column)) / 2;
}

} // namespace tertium
