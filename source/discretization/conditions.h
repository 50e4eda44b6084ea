#pragma once

#include "discretization/space.h"
#include "solver/nonlinear_system.h"

namespace tertium {

/// The faces or the node on this rank that a Boundary acts on.
struct Selection {
  std::vector<unsigned int> faces; ///< Into Space::faces, of owned and ghost cells.
  unsigned int node = no_index;    ///< Set on the rank that owns it.
};

/// Where the boundaries act, and the values they prescribe.
class Conditions {
public:
  /// An owned unknown with a prescribed value. Where boundaries meet, it belongs to the later one.
  struct Prescription {
    unsigned int node;
    unsigned int component;
    unsigned int boundary;
  };

  /// Throws InputError for a boundary that selects nothing, and for two that disagree.
  explicit Conditions(const Space &space);

  /// Overwrites the prescribed entries of @p x. They start out from those of @p initial.
  void prescribe(const Instant &instant, const Vector &initial, Vector &x) const;

  std::vector<Selection> selections; ///< For each boundary.
  std::vector<Prescription> prescriptions;

  /// For owned and ghost unknowns. It includes those that no equation holds: p outside the media,
  /// and the temperatures of an isothermal model.
  std::vector<bool> is_prescribed;

private:
  void check_agreement() const;

  const Space &space;
};

} // namespace tertium
