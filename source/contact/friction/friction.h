#pragma once

#include "contact/friction/friction_sites.h"
#include "contact/medium/step_model.h"

namespace tertium {

/// What friction did to the faces of one medium in the last substep.
struct FrictionOnFaces {
  MediumForces forces;

  // By node, at the temperatures.
  Vector heat_flows;      ///< Into the faces.
  Vector bounds, sliding; ///< The bound on its force, and the part of that which slid.
};

/// The friction of all media, and its heat. Every call is collective.
class Friction : public EquationTerm {
public:
  explicit Friction(const Space &space);

  /// Gives a @p medium its sites, in the place of those that it had. A substep under way goes
  /// on with them.
  void set_sites(unsigned int medium, std::unique_ptr<FrictionSites> sites);

  void begin(const Instant &instant) override;

  /// The tangent gets the symmetric part. False if a coefficient has left its range.
  bool linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) override;
  bool has_remainder() const override { return is_active(); }
  void add_remainder(const Vector &direction, Vector &forces) const override {
    add_coupling(direction, Reading::direction, forces);
  }
  bool add_pending(Vector &forces) const override;

  /// With the bounds held, stick and slip have a convex energy.
  double energy(const Step &step, const Vector &end) override;
  double take_step(const Step &step) override;
  void commit() override;
  WeakestPoint weakest_point() const override {
    return {WeakestPoint().jacobian, no_index, {}, fault};
  }

  /// Whether it has sites, and a substep is under way.
  bool is_active() const { return time_step > 0; }

  /// The same along a @p motion with slacks.
  StepModel model_of(const Vector &motion) const;

  /// The longest share of that, up to 1, in which the faces are not dragged far beyond
  /// what they can bear. The pressures that such a shear makes would mean nothing.
  double bearable_length(const Vector &motion) const;

  /// Makes the next tangent exact.
  void drop_predictions();

  /// Leaves the heat out of the remainder until the next linearization. That of a slip which has
  /// hardly begun has no relative error worth softening a medium for.
  void hold_heat() { holds_heat = true; }

  /// Adds the derivative of the forces at the last iterate by ln γ of @p medium.
  void add_sensitivity(const Vector &state, unsigned int medium, Vector &forces) const;

  /// The work that the substep misplaces where faces meet or part, or where their slip turns, over
  /// its whole work, the solids' @p elastic_work and any @p other_work; and the share of a rolling
  /// that it takes for slip. @p state is the last iterate, with its ghost values.
  /// @p widenings are the factors by which a risen γ has opened each domain's closed gaps.
  double path_error(const Vector &state, double elastic_work, double other_work,
                    bool has_loose_part, const std::vector<double> &widenings) const;

  /// The change of the forces at the last iterate if the faces that have met and stuck in this
  /// substep had been joined where they met, and not where the substep found them.
  Vector landing_forces(double elastic_work, bool has_loose_part) const;

  /// What an error in its forces is held against.
  double force_scale() const;

  /// Those at the last iterate, of one @p medium that has friction or of all.
  MediumForces forces_of(unsigned int medium) const;
  Vector forces() const;

  /// The heat that the substep to the last iterate makes, by node.
  Vector heat() const;

  /// The heat that it puts into each node at the last iterate, per unit of time.
  Vector heat_flows() const;

  /// What a layer of solid gains as the faces slide by its thickness. 0 in steady conduction.
  double typical_warming() const;

  /// The slip of each node since t = 0, at its temperature.
  Vector slips() const { return from_memory(&FrictionMemory::Node::slip); }

  /// Takes a memory whose @p shares lie on any ranks.
  void recall(FrictionMemory shares);

  FrictionMemory memory;
  std::map<unsigned int, FrictionOnFaces> on_faces; ///< By medium, after commit().

private:
  using Amount = std::function<double(const FrictionSite &, const FrictionSite::Share &)>;

  /// Calls visit(site, response) for each owned site that had one at the last iterate.
  template <typename Visit>
  void for_each_contact(const Visit &visit) const {
    for (const auto &entry : by_medium)
      for (const FrictionSite &site : entry.second->all)
        if (site.response && site.is_owned)
          visit(site, *site.response);
  }

  /// Calls visit(area, response, change) for those that bear a load, with their part of a @p
  /// motion.
  template <typename Visit>
  void for_each_change(const Vector &motion, const Visit &visit) const;

  /// Sums an @p amount for each Share of those, at the temperatures of the faces.
  Vector spread(const Amount &amount) const;

  /// The heat of a @p work per area at each of those.
  Vector heat_of(const std::function<double(const FrictionSite &)> &work) const;

  std::optional<FrictionResponse> respond(const FrictionSites &sites, std::size_t site,
                                          const PointChange &state, double law_factor,
                                          bool with_tangent) const;
  void start(FrictionSites &sites) const;
  void add_coupling(const Vector &values, Reading reading, Vector &forces) const;
  Vector from_memory(double FrictionMemory::Node::*entry) const;

  /// How far the solids give along the contact forces. 0 if the medium alone bears those.
  double compression_for(double elastic_work) const;

  /// How far a loose part has fallen until it first touched. It does that at once, with no shear.
  double free_fall(double compression) const;

  double mean_bound() const; // weighted by itself
  void show_on_faces(unsigned int medium);
  void remember_contacts();
  void remember_nodes();

  const Space &space;
  std::map<unsigned int, std::unique_ptr<FrictionSites>> by_medium;
  Partition reach; // its ghosts are the faces' temperatures
  std::vector<std::pair<std::uint64_t, unsigned int>> owned_nodes; // their keys and temperatures

  Vector start_state;   // with its ghost values
  double time_step = 0; // 0 between substeps
  double heat_rate = 0; // heat flow over heat
  Vector earlier_heat;  // what the difference formula takes off the heat
  bool holds_heat = false;
  std::string fault;
};

} // namespace tertium
