#include "check/heat_supply.h"

#include "model/loads/load_survey.h"

#include <deal.II/base/quadrature_lib.h>

#include <algorithm>
#include <cmath>

namespace tertium {

std::vector<HeatSupply> HeatSupply::all_of(const Model &model) {
  std::vector<HeatSupply> all;
  const auto add = [&](const Load &load, const auto &place) -> HeatSupply & {
    HeatSupply supply;
    supply.given = &load;
    supply.smooth_times = LoadSurvey::of_time_alone(place_load(model, load, place)).times;
    return all.emplace_back(std::move(supply));
  };
  for (unsigned int index = 0; index < model.boundaries.size(); ++index)
    if (const Load &flux = model.boundaries[index].flux[model.dimension()])
      add(flux, model.boundaries[index]).boundary = index;
  for (const Domain &domain : model.domains)
    if (domain.heat_source)
      add(domain.heat_source, domain).domain = &domain;
  return all;
}

std::vector<LoadSite> HeatSupply::sites_in(const DiscreteSystem &system) const {
  return is_source() ? sites_of(system.space, *domain)
                     : sites_of(system.space, system.conditions.selections[boundary].faces);
}

HeatSupply::Amount HeatSupply::flow(const DiscreteSystem &system, double time) {
  const bool is_even = !given->varies_in_space();
  if (!of_space || (!is_even && given->expression.depends_on("t"))) {
    const std::vector<LoadSite> sites = sites_in(system);
    LoadQuadrature quadrature(system.space);
    quadrature.fit(sites, {{given, time}}, [&](const Point3 &point) {
      const double value = is_even ? 1 : given->at(point, time);
      return Vector3({value, std::abs(value), 0});
    });
    const Vector3 integral = quadrature.integral(sites);
    of_space = {integral[0], integral[1]};
  }
  const double factor = is_even ? given->at({}, time) : 1;
  return {factor * of_space->net, std::abs(factor) * of_space->gross};
}

double HeatSupply::held_back(const DiscreteSystem &system, double shortfall) {
  return shortfall > 0 && given->onset ? shortfall * flow(system, *given->onset).net : 0;
}

HeatSupply::Amount HeatSupply::heat(const DiscreteSystem &system, double start, double end,
                                    const std::vector<double> &stops) {
  std::vector<double> times{start, end};
  const auto add = [&](const std::vector<double> &more) {
    const auto first = std::upper_bound(more.begin(), more.end(), start);
    times.insert(times.end(), first, std::lower_bound(first, more.end(), end));
  };
  add(smooth_times);
  if (given->varies_in_space())
    add(stops);
  std::sort(times.begin(), times.end());

  // A load that varies in space is dear to integrate, and two points are of higher order than the
  // substeps that they judge.
  const dealii::QGauss<1> rule(given->varies_in_space() ? 2 : 4);
  Amount sum;
  for (std::size_t k = 1; k < times.size(); ++k) {
    const double length = times[k] - times[k - 1];
    for (unsigned int q = 0; q < rule.size() && length > LoadSurvey::blur * times[k]; ++q) {
      const Amount there = flow(system, times[k - 1] + length * rule.point(q)[0]);
      sum.net += length * rule.weight(q) * there.net;
      sum.gross += length * rule.weight(q) * there.gross;
    }
  }
  return sum;
}

} // namespace tertium
