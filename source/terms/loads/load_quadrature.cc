#include "terms/loads/load_quadrature.h"

#include "base/parallel/collective.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

double least_size(const Interval &range) {
  const double size = abs(range).lower();
  return std::isfinite(size) ? size : 0;
}

/// Whether the element's own rule will do: the load is linear, or smooth and changes little.
bool is_plain_on(const PatchPiece &whole, const LoadAt &load, double mean_size) {
  constexpr double gentle_steepness = 0.25;
  constexpr double gentle_change = 0.1;
  const FormulaBounds::Enclosure found =
      bounds_of(load.load->expression).over(whole.box(load.time), gentle_steepness);
  const double size = least_size(found.range);
  return width(found.range) <= load_integral_tolerance * (size + mean_size) ||
         (found.roughness == 0 &&
          (found.degree <= 1 || width(found.range) <= gentle_change * size));
}

} // namespace

std::vector<LoadSite> sites_of(const Space &space, const Domain &domain) {
  std::vector<LoadSite> sites;
  for (unsigned int cell = 0; cell < space.cells.size(); ++cell)
    if (&space.model.domains[space.cells[cell].domain] == &domain)
      sites.push_back({cell});
  return sites;
}

std::vector<LoadSite> sites_of(const Space &space, const std::vector<unsigned int> &faces) {
  std::vector<LoadSite> sites;
  for (const unsigned int face : faces)
    sites.push_back({space.faces[face].cell, space.faces[face].number});
  return sites;
}

const FineRule &LoadQuadrature::rule_of(const LoadSite &site) const {
  const ReferenceElement *element = space.cells[site.cell].element;
  return rules.try_emplace({element, site.face}, *element, site.face).first->second;
}

LoadQuadrature::Points LoadQuadrature::on(const LoadSite &site) const {
  const bool is_face = site.face != no_index;
  if (const auto fine = fine_values.find(site); fine != fine_values.end()) {
    const ReferenceFace &face = rule_of(site).face;
    return {face.quadrature, is_face ? &face : nullptr, integrand, fine->second.data()};
  }
  const ReferenceElement &element = *space.cells[site.cell].element;
  const ReferenceFace *face = is_face ? &element.faces[site.face] : nullptr;
  return {is_face ? face->quadrature : element.gauss, face, integrand, nullptr};
}

double LoadQuadrature::measure_of(const LoadSite &site) const {
  const CellPositions positions(space, space.cells[site.cell]);
  const Points points = on(site);
  double measure = 0;
  for (unsigned int q = 0; q < points.table.size(); ++q)
    measure += points.measure(positions, q);
  return measure;
}

double LoadQuadrature::mean_size(const std::vector<LoadSite> &sites, const LoadAt &load) const {
  const FormulaBounds &bounds = bounds_of(load.load->expression);
  double size = 0, measure = 0;
  for (const LoadSite &site : sites)
    if (const Cell &cell = space.cells[site.cell]; cell.owned) {
      const double own = measure_of(site);
      size +=
          own * least_size(bounds.over(rule_of(site).whole({space, cell}).box(load.time)).range);
      measure += own;
    }
  sum_over_ranks(space.communicator, size, measure);
  return measure > 0 ? size / measure : 0;
}

void LoadQuadrature::fit(const std::vector<LoadSite> &sites, const std::vector<LoadAt> &loads,
                         FineRule::Integrand new_integrand) {
  integrand = std::move(new_integrand);
  fine_values.clear();
  unresolved_load = nullptr;

  struct Tally {
    LoadAt load;
    double mean_size;
    double size = 0, squared_doubt = 0; // over the owned sites
  };
  std::vector<Tally> tallies;
  for (const LoadAt &load : loads)
    if (load.load->varies_in_space())
      tallies.push_back({load, mean_size(sites, load)});
  if (tallies.empty())
    return;

  collectively(space.communicator, [&] {
    for (const LoadSite &site : sites) {
      const Cell &cell = space.cells[site.cell];
      const double weight = cell.owned ? measure_of(site) : 0;
      std::vector<PatchPiece> pieces{rule_of(site).whole({space, cell})};
      const bool is_plain = std::all_of(tallies.begin(), tallies.end(), [&](const Tally &tally) {
        return is_plain_on(pieces.front(), tally.load, tally.mean_size);
      });
      for (Tally &tally : tallies) {
        const Resolution found = is_plain ? Resolution{tally.mean_size, 0}
                                          : resolve_load(tally.load, tally.mean_size, pieces);
        tally.size += weight * found.size;
        tally.squared_doubt += std::pow(weight * found.doubt, 2);
      }
      if (!is_plain)
        fine_values[site] = rule_of(site).project(integrand, pieces);
    }
  });

  constexpr double worrying_doubt = 0.02;
  for (Tally &tally : tallies) {
    sum_over_ranks(space.communicator, tally.size, tally.squared_doubt);
    if (std::sqrt(tally.squared_doubt) > worrying_doubt * tally.size)
      unresolved_load = tally.load.load;
  }
}

Vector3 LoadQuadrature::integral(const std::vector<LoadSite> &sites) const {
  Vector3 sum;
  collectively(space.communicator, [&] {
    for (const LoadSite &site : sites)
      if (const Cell &cell = space.cells[site.cell]; cell.owned) {
        const CellPositions positions(space, cell);
        const Points points = on(site);
        for (unsigned int q = 0; q < points.table.size(); ++q)
          sum += points.measure(positions, q) * points.value(positions, q);
      }
  });
  sum_over_ranks(space.communicator, sum[0], sum[1], sum[2]);
  return sum;
}

} // namespace tertium
