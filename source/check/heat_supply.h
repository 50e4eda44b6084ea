#pragma once

#include "terms/discrete_system.h"

namespace tertium {

/// A `Heat flux` or `Heat source`, integrated over its place and over time. Every call is
/// collective.
class HeatSupply {
public:
  /// A heat or a heat flow, and the same of the load's absolute value.
  struct Amount {
    double net = 0, gross = 0;
  };

  /// Those of a model.
  static std::vector<HeatSupply> all_of(const Model &model);

  /// From @p start to @p end. @p stops are times that a moving load gets to.
  Amount heat(const DiscreteSystem &system, double start, double end,
              const std::vector<double> &stops = {});

  Amount flow(const DiscreteSystem &system, double time);

  /// The part of that flow which an Instant::shortfall has yet to bring on.
  double held_back(const DiscreteSystem &system, double shortfall);

  /// The mean length of the times in which it is smooth.
  double typical_duration() const { return smooth_times.back() / (smooth_times.size() - 1); }

  const Load &load() const { return *given; }
  bool is_source() const { return domain != nullptr; }

private:
  HeatSupply() = default;

  std::vector<LoadSite> sites_in(const DiscreteSystem &system) const;

  const Load *given = nullptr;
  const Domain *domain = nullptr; // null for a flux
  unsigned int boundary = no_index;
  std::vector<double> smooth_times;
  std::optional<Amount> of_space; // the integral of what does not depend on the time
};

} // namespace tertium
