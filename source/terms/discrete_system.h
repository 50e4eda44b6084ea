#pragma once

#include "terms/bulk/capacity_lumping.h"
#include "terms/bulk/solids.h"
#include "terms/connection.h"
#include "terms/loads/loads.h"
#include "terms/plugins/plugin_terms.h"

namespace tertium {

class PointLocator;

/// A barrier is easy to solve at this share of the softest solid's Young's modulus. A gap then
/// closes to a few per cent of its width, so Newton's method takes the whole load in a few steps.
constexpr double easy_stiffness = 4e-3;

/// The discrete thermo-mechanical problem: a sum of terms on one space. It starts with the solids,
/// the loads, the users' terms and the connections. Every call is collective unless it says
/// otherwise.
class DiscreteSystem : public NonlinearSystem {
public:
  /// Throws InputError for conditions that contradict each other. The @p connections must outlive
  /// this.
  explicit DiscreteSystem(Space &space, std::vector<Connection *> connections = {});
  ~DiscreteSystem() override;

  /// The @p term must last as long as the system is used. It may read the own unknowns of the
  /// terms before it.
  void add(EquationTerm &term) { terms.push_back(&term); }

  /// The same for the one that has the cells of a @p domain.
  void add(MaterialCells &term, unsigned int domain);

  void add_to_structure(BodyTerm &term);

  /// Gives a term the @p blocks of its tangent that the cells have no entries for, in the place of
  /// those that it had in this @p group of #couplings. Their weights are those of unreduced
  /// unknowns.
  void couple(unsigned int group, std::vector<Couplings::Block> blocks);

  const SystemLayout &layout() const override { return arrangement; }
  const Tangent &tangent() const override { return tangent_matrix().matrix(); }
  const Residual &residual() const override { return last_residual; }
  void prescribe(Vector &y) const override;
  bool linearize(const Vector &x, const Relaxation &relaxation) override;
  void add_remainder(const Vector &y, Vector &product) const override;
  bool add_pending(Vector &change) const override;
  double safe_length(const Vector &x, const Vector &step) override;
  double energy(const Vector &x, const Vector &step, double length) override {
    return energy_of(terms, x, step, length);
  }
  double energy_noise() const override { return noise; }
  double take_step(const Vector &x, const Vector &step, double length) override;
  std::array<double, n_fields> roundoff_scales(const Vector &x) const override;

  /// The unloaded state.
  const Vector &initial_state() const { return initial; }

  /// The supports and relations begin to act on @p x at the model's start time, and not on the
  /// unloaded state. Where they would jump from there, the Instant::shortfall holds that back.
  void start_supports_from(const Vector &x, const ConnectionMemories &memories);

  /// The greatest Connection::stride_to(). It does not communicate.
  double stride_to(const Instant &instant) const;

  /// Those of the connections, and the reverse. They do not communicate.
  ConnectionMemories memories() const;
  void remember(const ConnectionMemories &memories);

  /// Starts a solve: sets the loads and forgets earlier steps.
  void set_instant(const Instant &instant);

  /// Makes the last linearized state the one that later instants go on from.
  void commit();

  /// Counts the calls of those two.
  std::size_t revision() const { return n_revisions; }

  /// What differences in the temperature of @p x are held against.
  double temperature_range(const Vector &x) const;

  /// The least J of the last linearized state.
  double min_jacobian() const;

  /// Says where that is, or what else has gone wrong.
  std::string describe_weakest_point() const;

  /// Of the last linearized state @p x. Without @p bounds, those of the start hold.
  Overshoot find_overshoot(const Vector &x,
                           const std::optional<std::array<double, 2>> &bounds) const {
    return lumping.find_overshoot(x, *instant.start, loads.at_iterate(), bounds);
  }

  /// The loads or the term of a @p source, at a @p state with its ghost values. It does not
  /// communicate.
  void for_each_share(unsigned int source, const Vector &state, const LoadSink &sink) const;

  /// Adds those to the owned entries of @p forces, with what its connection applies at @p x.
  void add_applied(unsigned int source, const Vector &x, Vector &forces) const;

  /// Those and its reactions on each owned unknown, at the last linearized state @p x.
  Vector forces_of(unsigned int source, const Vector &x) const;

  /// What those add up to for each source, if the reduced residual at @p x is @p imbalance.
  std::vector<Resultant> resultants(const Vector &x, const Vector &imbalance) const;

  /// The mean F that periodic faces have at the present instant. It does not communicate.
  Matrix3 mean_deformation() const;

  /// Made on first use. It does not communicate.
  const PointLocator &locator() const;

  /// The term that has the cells of a @p domain. It does not communicate.
  MaterialCells &cells_of(unsigned int domain) const;

  const Space &space;
  const std::vector<Connection *> connections;
  const Conditions conditions;
  QuadraturePoints points;
  HistoryStore history;
  Solids solids;
  Loads loads;
  PluginTerms plugins;
  std::vector<const BodyTerm *> body_terms;

  const std::shared_ptr<Couplings> couplings;

  /// What the extensions, the masses and the hoops of an axisymmetric model add to the supports.
  std::vector<Spring> springs;

protected:
  /// As in Iterate.
  virtual double least_stress(double stage) const {
    return easy_stiffness * space.model.softest_modulus * std::pow(10, stage);
  }

  using Terms = std::vector<EquationTerm *>;
  double energy_of(const Terms &some, const Vector &x, const Vector &step, double length);

  Terms terms;
  Terms structure; ///< Those of them with a true energy.
  SystemLayout arrangement;

private:
  /// Made on first use, so that checking a case needs little memory.
  TangentMatrix &tangent_matrix() const;

  void add_connections();

  /// Of all terms on this rank.
  WeakestPoint weakest_point() const;

  CapacityLumping lumping{space, conditions};
  std::vector<MaterialCells *> by_domain;
  mutable std::unique_ptr<const PointLocator> point_locator;
  mutable std::unique_ptr<TangentMatrix> matrix;
  const Vector initial;
  Vector origin = initial;    // of the supports
  std::optional<Vector> jump; // of their reduced values from there
  Instant instant;            // It always has a start.
  Residual last_residual;
  double noise = 0;
  std::size_t n_revisions = 0;
};

} // namespace tertium
