#pragma once

#include "check/nodal_actions.h"
#include "discretization/constraints/bodies.h"

namespace tertium {

/// An imbalance below this share counts as none. Roundoff alone never makes a greater one.
constexpr double negligible_imbalance = 1e-4;

/// What is left of a sum that should vanish, over the size of its terms.
struct Imbalance {
  double share = 0;
  unsigned int body = no_index; ///< Where it is greatest; no_index for the whole model.
};

struct Balance {
  Imbalance forces, moments, heat;

  double worst() const { return std::max({forces.share, moments.share, heat.share}); }
};

/// False for rings, and for a law that is not built in, since that may make couples.
bool moments_balance(const Model &model);

/// Adds up what acts on the model and on each separate solid, as one would on free-body diagrams.
/// The convergence test weighs each row by its stiffness, and so may overlook what this finds.
class Ledger {
public:
  /// The system must be linearized at @p x, in a substep that is not yet committed. Collective.
  Ledger(ContactSystem &system, const Bodies &solids, const Vector &x);

  /// With the @p resultants that are reported for the boundaries and the extensions.
  Balance balance(const std::vector<Resultant> &resultants) const;

  const NodalActions actions;

private:
  /// Sums over some nodes. It holds nothing but doubles, which add up over the ranks.
  struct Account {
    Vector3 force, moment;
    double heat = 0;
    double gross_force = 0, gross_heat = 0; // of all that enters, or of all that leaves
    double force_noise_squared = 0, heat_noise_squared = 0;

    double n_nodes = 0;
    Vector3 offsets; // of the deformed nodes from the point that moments are taken about
    double offsets_squared = 0;

    void operator+=(const Account &other);

    /// The moment about the nodes' centre, over their radius of gyration.
    double moment_as_force() const;
  };

  const Model &model;
  Account whole;
  std::vector<Account> bodies;
  Vector3 unreported_force; // on the model, and in no column
  double unreported_heat = 0;
};

} // namespace tertium
