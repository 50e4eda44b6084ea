#pragma once

#include "contact/gap/gap_conduction.h"
#include "contact/gap/gap_points.h"
#include "contact/gap/imperfect_contact.h"
#include "contact/medium/step_model.h"
#include "contact/mortar/gap_mesher.h"
#include "terms/point_sampler.h"

namespace tertium {

/// A medium whose cells the program meshes. They are no part of the space: a new meshing replaces
/// them and their mortar weights, and nothing else. Its own unknowns are their pressures.
/// doc/theory/meshed_medium.md has the equations.
class MeshedMedium final : public EquationTerm, public Medium {
public:
  using Values = GapPoint::Values;

  /// A cell at the last iterate.
  struct Linearized {
    /// The change of its pressure in the linear model, as its variables change by @p motion.
    double pressure_change(const GapPoint &point, const Values &motion, Reading reading) const;

    /// How much wider its gap is than that of its line.
    double slack() const { return geometry.shape.gap - line.gap; }

    GapGeometry geometry;
    GapLaw::Line line;
    double exact_stiffness; ///< Of the law at that gap.
    Values forces{};
    Couplings::Stiffness stiffness{}; ///< Without that of friction and radiation.
  };

  /// It has no cells yet.
  MeshedMedium(DiscreteSystem &system, const GapMesher &mesher, unsigned int domain);

  /// Takes its cells from @p mesh. Each keeps the force that it has in @p before, if it is there.
  /// Collective, like all that follows.
  void set_cells(std::shared_ptr<const GapMesh> mesh, const SolvedGaps &before);

  /// Gives each cell the pressure of its gap in the solution @p x.
  void adopt(const Vector &x);

  /// For each cell at the iterate @p x, p − c g where that is positive.
  std::vector<double> closing_pressures(const Vector &x) const;

  /// With no stiffness above the augmentation. Open cells stop the @p motion only if asked to.
  StepModel model_of(const Vector &motion, bool with_open_cells) const;

  /// This rank's cells, as they are shown.
  std::vector<LooseCell> shown_cells(const Vector &state) const;

  void begin(const Instant &instant) override;
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  bool add_pending(Vector &forces) const override;
  double take_step(const Step &step) override;
  WeakestPoint weakest_point() const override { return weakest; }

  MediumForces change_of_forces(const Vector &state, const Vector &direction) override;
  std::unique_ptr<const MediumSurface> surface(const Vector &state) const override;
  double stored_energy(const Vector &state) override;
  double least_jacobian(const Vector &state) override;
  std::vector<double> jacobians_on(const MediumSurface &surface, const Vector &state) override;
  bool has_slack() const override { return is_slack; }

  // These do not communicate.

  /// They hold until the next set_cells().
  const GapPoints &points() const { return *cells; }

  const Linearized &linearized(std::size_t point) const { return last[point]; }

  /// With the force that the last step has predicted.
  GapCellState state_of(std::size_t point) const;

  /// That of a point in the system's tangent, to which other terms in the medium add too.
  Couplings::Stiffness &stiffness_of(std::size_t point) const {
    return system.couplings->at(index, point).stiffness;
  }

  /// What the gap of an open cell is held against.
  double initial_width() const;

  DiscreteSystem &system;
  const GapMesher &mesher;

private:
  MediumForces present_forces(const Vector &state) override;
  GapGeometry geometry_at(std::size_t point, const Values &variables) const;
  GapLaw law_at(std::size_t point, const Values &variables) const;

  /// The stiffness at which Newton's method trades a cell's gap for its pressure.
  double augmentation_at(std::size_t point) const;

  GapShape initial_shape(std::size_t point) const;

  bool conducts_at(std::size_t point) const;

  /// What Newton's method takes for the law of a cell that has this @p gap.
  GapLaw::Line line_at(std::size_t point, const Values &variables, double gap) const;

  /// The stiffness of a cell that is not its law's: that of its force as it turns, and the damping.
  void add_turning(std::size_t point, const Linearized &cell, double shift,
                   Couplings::Stiffness &stiffness) const;

  /// With its own stiffness only for a @p shift.
  Linearized respond(std::size_t point, const Values &variables, const GapGeometry &geometry,
                     const GapLaw::Line &line, std::optional<double> shift) const;

  /// The same at a solution, with the law's tangent.
  Linearized respond_exactly(std::size_t point, const Values &variables, bool with_tangent) const;

  GapConduction conduction_at(std::size_t point, const GapLaw::Line &line,
                              const Values &variables) const;

  /// It refers to the @p variables.
  ImperfectContact::Curve conductances_at(std::size_t point, const Values &variables) const;

  /// Tells a cell's ImperfectContact what a step of this @p length has done to it.
  void follow_conductance(std::size_t point, const Values &variables, const Values &motion,
                          double length);

  const Space &space;
  Vector is_free; // 1 for each unknown that is not given
  std::optional<GapPoints> cells;
  std::vector<double> pressures;
  std::vector<ImperfectContact> imperfect; // in this solve
  std::vector<bool> is_held; // by supports on both sides, between which it would pass any force
  std::vector<Linearized> last;
  bool is_slack = false;
  double last_shift = 0;
  WeakestPoint weakest;
};

} // namespace tertium
