#include "check/ledger.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

/// A sum is known to this share of what a change of the unknowns by their own size would make,
constexpr double roundoff_level = 1e3 * std::numeric_limits<double>::epsilon();

/// and to this share of the forces and heat flows between the cells.
constexpr double inner_noise = 1e-7;

/// The solver works with squares, and so does not see what is less than this, as in a pulse's tail.
constexpr double underflow_level = 1e-100;

/// What acts on a lightly loaded body is held against this share of the model's loads. So are the
/// model's loads against what is locked in, as by a shrink fit.
constexpr double minor_share = 1e-2;

/// A hoop takes up radial forces.
bool must_balance(const Model &model, unsigned int component) {
  return model.mechanical && (component > 0 || !model.is_axisymmetric());
}

Vector3 balancing_part(const Model &model, Vector3 force) {
  for (unsigned int i = 0; i < model.dimension(); ++i)
    force[i] *= must_balance(model, i) ? 1 : 0;
  return force;
}

void note(Imbalance &worst, double rest, double scale, double noise_squared, unsigned int body) {
  const double share =
      std::abs(rest) / (scale + std::sqrt(noise_squared) / negligible_imbalance + underflow_level);
  if (!(share <= worst.share))
    worst = {std::isnan(share) ? std::numeric_limits<double>::infinity() : share, body};
}

} // namespace

bool moments_balance(const Model &model) {
  return model.mechanical && !model.is_axisymmetric() &&
         std::all_of(model.domains.begin(), model.domains.end(), [](const Domain &domain) {
           return domain.is_medium() ||
                  (domain.material.built_in != nullptr && !domain.material.is_small_strain());
         });
}

void Ledger::Account::operator+=(const Account &other) {
  force += other.force;
  moment += other.moment;
  heat += other.heat;
  gross_force += other.gross_force;
  gross_heat += other.gross_heat;
  force_noise_squared += other.force_noise_squared;
  heat_noise_squared += other.heat_noise_squared;
  n_nodes += other.n_nodes;
  offsets += other.offsets;
  offsets_squared += other.offsets_squared;
}

double Ledger::Account::moment_as_force() const {
  const Vector3 centre = offsets / n_nodes;
  return (moment - cross_product_3d(centre, force)).norm() /
         std::sqrt(offsets_squared / n_nodes - centre.norm_square());
}

Ledger::Ledger(ContactSystem &system, const Bodies &solids, const Vector &x)
    : actions(system, x), model(system.space.model), bodies(solids.all.size()) {
  const Space &space = system.space;
  std::array<double, n_fields> sizes = system.roundoff_scales(x);
  sizes[temperature_field] += system.expected_warming();
  const auto noise_at = [&](Field field, unsigned int row, double stiffness) {
    return roundoff_level * std::abs(stiffness) * sizes[field] +
           inner_noise * system.residual().magnitude.local_element(row);
  };

  const auto account_of = [&](const Node &node, const Point3 &origin, bool is_solid) {
    Account account;
    account.n_nodes = 1;
    account.offsets = node.position - origin + vector_at(space, node, x);
    account.offsets_squared = account.offsets.norm_square();
    const unsigned int theta = node.dofs[temperature_field];
    for (const Vector *action : actions.all()) {
      const Vector3 force = vector_at(space, node, *action);
      account.force += force;
      account.gross_force += force.norm() / 2;
      account.heat += action->local_element(theta);
      account.gross_heat += std::abs(action->local_element(theta)) / 2;
    }
    account.moment = cross_product_3d(account.offsets, account.force);
    if (const unsigned int row = space.dof(node, 0); is_solid && model.mechanical)
      account.force_noise_squared =
          std::pow(noise_at(displacement_field, row, system.tangent().solid_diagonal(row)), 2);
    if (is_solid && model.thermal)
      account.heat_noise_squared =
          std::pow(noise_at(temperature_field, theta, system.tangent().diagonal(theta)), 2);
    return account;
  };

  for (unsigned int index = 0; index < space.nodes.size(); ++index) {
    const Node &node = space.nodes[index];
    if (!space.owns(node))
      continue;
    const unsigned int body = solids.of_node[index];
    if (body != no_index)
      bodies[body] += account_of(node, solids.all[body].origin, true);
    whole += account_of(node, solids.all.front().origin, body != no_index);
    unreported_force +=
        vector_at(space, node, actions.volume) + vector_at(space, node, actions.inertia);

    // A medium stores heat like a solid, but in a steady run it must pass on all that it takes.
    const unsigned int theta = node.dofs[temperature_field];
    for (const Vector *action :
         {&actions.volume, &actions.friction, &actions.unclaimed, &actions.storage})
      unreported_heat += action->local_element(theta);
    unreported_heat += model.transient ? actions.media.local_element(theta) : 0;
  }

  const auto add_up = [&](Account *accounts, std::size_t count) {
    MPI_Allreduce(MPI_IN_PLACE, accounts,
                  static_cast<int>(count * (sizeof(Account) / sizeof(double))), MPI_DOUBLE, MPI_SUM,
                  space.communicator);
  };
  add_up(&whole, 1);
  add_up(bodies.data(), bodies.size());
  sum_over_ranks(space.communicator, unreported_force[0], unreported_force[1], unreported_force[2],
                 unreported_heat);
}

Balance Ledger::balance(const std::vector<Resultant> &resultants) const {
  const unsigned int dimension = model.dimension();
  Vector3 force = unreported_force;
  double heat = unreported_heat;
  double force_scale = std::max(force.norm(), minor_share * whole.gross_force);
  double heat_scale = std::max(std::abs(heat), minor_share * whole.gross_heat);
  for (const Resultant &resultant : resultants) {
    const Point3 own(resultant[0], resultant[1], dimension == 3 ? resultant[2] : 0);
    force += own;
    force_scale = std::max(force_scale, own.norm());
    heat += resultant[dimension];
    heat_scale = std::max(heat_scale, std::abs(resultant[dimension]));
  }

  Balance balance;
  const auto note_account = [&](const Account &account, unsigned int body) {
    const bool is_whole = body == no_index;
    const double forces = std::max(account.gross_force, minor_share * force_scale);
    const double flows = std::max(account.gross_heat, minor_share * heat_scale);
    note(balance.forces, balancing_part(model, is_whole ? force : account.force).norm(),
         is_whole ? force_scale : forces, account.force_noise_squared, body);
    if (moments_balance(model))
      note(balance.moments, account.moment_as_force(), forces, account.force_noise_squared, body);
    if (model.thermal)
      note(balance.heat, is_whole ? heat : account.heat, is_whole ? heat_scale : flows,
           account.heat_noise_squared, body);
  };
  note_account(whole, no_index);
  for (unsigned int body = 0; body < bodies.size(); ++body)
    note_account(bodies[body], body);
  return balance;
}

} // namespace tertium
