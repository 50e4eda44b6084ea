#pragma once

#include "contact/drawn/drawn_medium.h"
#include "contact/friction/friction.h"
#include "contact/gap/meshed_media.h"
#include "contact/radiation/drawn_radiation.h"
#include "contact/radiation/meshed_radiation.h"
#include "terms/loose_parts.h"
#include "terms/stress_meter.h"

namespace tertium {

/// A DiscreteSystem with the terms of contact: the media, their radiation and their friction. The
/// media are the barrier that the solver sees. Every call is collective, but for those that only
/// look something up.
class ContactSystem : public DiscreteSystem {
public:
  /// The media are meshed for the undeformed parts. Throws InputError if the conditions do not make
  /// a well-posed problem.
  explicit ContactSystem(Space &space, std::vector<Connection *> connections = {});

  bool linearize(const Vector &x, const Relaxation &relaxation) override;
  double safe_length(const Vector &x, const Vector &step) override;
  std::optional<Vector> bend(const Vector &x, const Vector &step, double length) const override;
  double easy_stage() const override { return easy_stage_of(space.model, present_tuning); }
  double slack_length(const Vector &x, const Vector &step, bool is_shifted) override;
  bool blames_barrier(const Vector &x, const Vector &step) override;
  std::vector<bool> focus(const Vector &x, const Vector &step) override;
  void end_focus() override { focus_on({}); }

  Medium &medium(unsigned int domain) const { return *media.at(domain); }

  /// Changes the media from the next linearization on. Where that changes their quadrature, the
  /// instant must be set again.
  void retune(const Tuning &tuning);
  const Tuning &tuning() const { return present_tuning; }
  MediumModuli moduli(unsigned int domain) const {
    return space.model.domains[domain].tuned_moduli(present_tuning[domain]);
  }

  /// The stage at which the drawn media have the γ of another @p tuning.
  double stage_of(const Tuning &tuning) const;

  /// Gives the meshed media other cells, with the forces that they have @p before. Throws
  /// InputError, and changes nothing, if those would leave a part free.
  void set_cells(const std::shared_ptr<const GapMesh> &mesh, const SolvedGaps &before = {});

  /// The GapMesh::damping that a solve starts with.
  double usual_damping() const;

  /// Cells for the state @p x, with that damping.
  std::shared_ptr<GapMesh> mesh_gaps(const Vector &x, const SolvedGaps &before) const;

  /// As MeshedMedium::adopt(), for all meshed media.
  void adopt(const Vector &x);

  /// Readies the media for a state that is no solution on their present cells, as after a transfer.
  /// Cells that were there @p before keep their forces.
  void start_from(const Vector &x, const SolvedGaps &before = {});

  /// Whether @p x lies on the right side of the barrier.
  bool admits(const Vector &x);

  /// Removes what steers Newton's method from the tangent at @p x, the last linearized state.
  void make_tangent_exact(const Vector &x);

  /// A range of the temperature that the last linearized state is soon to bring about, or 0.
  double expected_warming() const { return friction.typical_warming(); }

  // These take a state with its ghost values.

  /// A medium's forces and heat flows without its friction, if it had @p moduli.
  MediumForces medium_forces(const Vector &state, unsigned int domain, const MediumModuli &moduli);

  /// Those of the terms that the stresses and heat fluxes in the space's cells do not show.
  Vector forces_outside_cells(const Vector &state);

  /// This rank's cells of the meshed media.
  std::vector<LooseCell> loose_cells(const Vector &state) const;

  std::map<unsigned int, Medium *> media; ///< By domain.
  std::optional<MeshedMedia> meshed;
  std::map<unsigned int, Radiation *> radiation; ///< By domain. Empty if nothing radiates.
  Friction friction{space};
  StressMeter stresses{*this};

private:
  double least_stress(double stage) const override;
  bool has_loose_part() const { return loose_parts && loose_parts->exist(); }
  void add_drawn_media();
  void add_meshed_media();
  void focus_on(const std::vector<bool> &cells);

  std::optional<LooseParts> loose_parts;
  std::list<DrawnMedium> drawn;
  std::list<DrawnRadiation> drawn_radiation;
  std::list<MeshedRadiation> meshed_radiation;
  Tuning present_tuning;
  std::optional<Joints> checked_joints;
};

} // namespace tertium
