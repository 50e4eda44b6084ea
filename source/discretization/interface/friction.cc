#include "discretization/interface/friction.h"

#include "base/collective.h"
#include "material/term_writer.h"
#include "mesh/between/approach.h"

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

Matrix3 coupled_stress(const FrictionResponse &response, const PointChange &change) {
  Matrix3 stress;
  for (unsigned int a = 0; a < 9; ++a)
    stress[a / 3][a % 3] = response.coupling[a / 3][a % 3] * change;
  return stress;
}

/// The energy of an elastic slip up to @p reach, and of sliding beyond it, for a bound of 1.
double slip_energy(const Tangential &trial, double reach) {
  const double length = trial.norm();
  return length < reach ? length * length / (2 * reach) : length - reach / 2;
}

} // namespace

Friction::Friction(const Space &space, const Conditions &conditions, const QuadraturePoints &points,
                   const Steering &steering)
    : space(space), conditions(conditions), points(points), steering(steering) {
  if (!space.model.has_friction())
    return;
  place_sites();
  const std::vector<std::uint64_t> keys = space.node_keys();
  for (std::size_t index = 0; index < keys.size(); ++index)
    if (const Node &node = space.nodes[index]; space.owns(node))
      owned_nodes.emplace_back(keys[index], node.dofs[temperature_field]);
}

void Friction::place_sites() {
  if (space.model.has_friction())
    sites = std::make_unique<FrictionSites>(space, conditions, points);
}

Vector Friction::from_memory(double FrictionMemory::Node::*entry) const {
  Vector values(space.partition);
  for (const auto &[key, row] : owned_nodes)
    if (const auto found =
            std::partition_point(memory.nodes.begin(), memory.nodes.end(),
                                 [key = key](const auto &node) { return node.key < key; });
        found != memory.nodes.end() && found->key == key)
      values.local_element(row) = (*found).*entry;
  return values;
}

void Friction::begin(const Instant &instant, Vector start) {
  last_fault.clear();
  time_step = sites && !instant.is_committed ? instant.step : 0;
  if (!is_active())
    return;
  heat_rate = !space.model.thermal      ? 0
              : instant.rate_factor > 0 ? instant.rate_factor
                                        : 1 / time_step;
  earlier_heat.reinit(space.partition);
  if (instant.rate_memory > 0)
    earlier_heat.equ(instant.rate_memory, from_memory(&FrictionMemory::Node::heat));

  conditions.constraints().tie_gap_cells(start);
  const Positions approaches = space.gaps
                                   ? common_normals(space.gaps.skin(), *space.gaps.mesh,
                                                    space.skin_dofs.positions(space, start.begin()))
                                   : Positions();
  const std::vector<double> bounds = memory.bounds_on(*space.gaps.mesh);
  sites->for_each(WithGhosts(start).values(),
                  [&](FrictionSite &site, const PointChange &state, PointTerms &) {
                    const Cell &cell = space.cells[site.cell];
                    const FrictionMemory::Contact *known = memory.find(site.key);
                    const double bound = cell.is_meshed()   ? bounds[cell.gap_cell]
                                         : known != nullptr ? known->bound
                                                            : 0;
                    FrictionPoint &point = site.point;
                    point.begin(identity_matrix() + state.deformation,
                                cell.is_meshed() ? approaches[cell.gap_cell] : Vector3(),
                                known != nullptr ? known->direction : Vector3(), bound / site.area);

                    // The loads of a transient run are there at once, and so is the pressure of a
                    // fit.
                    point.starts_loaded =
                        memory.has_contacts_of_start
                            ? !cell.is_meshed() && memory.had_other_points(cell.global_index,
                                                                           points.rule(cell).size())
                            : space.model.transient || !memory.work.empty() ||
                                  point.start_gap < -space.model.touching_gap();
                    site.response.reset();
                  });
}

std::optional<FrictionResponse> Friction::respond(const FrictionSite &site,
                                                  const PointChange &state, double law_factor,
                                                  bool with_tangent) const {
  const Domain &medium = domain_of(site);
  PointConditions here;
  here.law_scale = law_factor * steering.domains[space.cells[site.cell].domain].law_scale;
  here.tangent_weight =
      steering.points[points.first_medium_point(site.cell) + site.quadrature_point].tangent_weight;
  return site.point.respond(medium.material, medium.friction, identity_matrix() + state.deformation,
                            space.model.thermal ? state.temperature
                                                : medium.material.reference_temperature,
                            here, time_step, with_tangent);
}

std::vector<double> Friction::works_in(unsigned int medium) const {
  std::vector<double> works;
  for (const FrictionSite &site : sites->all)
    works.push_back(site.response && (medium == no_index || space.cells[site.cell].domain == medium)
                        ? site.response->work
                        : 0);
  return works;
}

Vector Friction::heat_of(const std::vector<double> &works) const {
  return sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
    return domain_of(site).friction.heat_share * share.heat * site.area * works[index_of(site)];
  });
}

bool Friction::linearize(const double *state, Residual &residual, TangentMatrix &tangent) {
  if (!is_active())
    return true;
  holds_heat = false;
  bool is_in_range = true;
  const auto add = [&](FrictionSite &site, const PointChange &values, PointTerms &terms) {
    try {
      site.response = respond(site, values, 1, true);
    } catch (const PropertyOutOfRange &error) {
      last_fault = "In " + domain_of(site).title() + ", " + error.what();
      is_in_range = false;
    }
    if (site.response)
      add_stress_terms(site.response->stress, site.response->stiffness, terms);
  };
  collectively(space.communicator, [&] { sites->for_each(state, add, &residual, &tangent); });
  if (heat_rate > 0) {
    const Vector heat = heat_of(works_in(no_index));

    // While all sticks, the work of the elastic slip gives the heat balance a size.
    const Vector elastic =
        sites->spread([](const FrictionSite &site, const FrictionSite::Share &share) {
          return std::abs(share.heat) * site.area * site.response->bound * site.response->reach;
        });
    residual.magnitude.add(heat_rate, elastic);
    for (unsigned int row = 0; row < heat.locally_owned_size(); ++row) {
      const double flow = heat_rate * (heat.local_element(row) - earlier_heat.local_element(row));
      residual.value.local_element(row) -= flow;
      residual.magnitude.local_element(row) += std::abs(flow);
    }
  }
  return is_in_range;
}

void Friction::add_coupling(const double *direction, Vector &product) const {
  Residual forces{Vector(space.partition), Vector(space.partition)};
  std::vector<double> works(sites->all.size());
  const auto add = [&](const FrictionSite &site, const PointChange &change, PointTerms &terms) {
    if (!site.response)
      return;
    add_stress_terms(coupled_stress(*site.response, change), {}, terms);
    works[index_of(site)] = site.response->work_rate * change;
  };
  sites->for_each(direction, add, &forces);
  product += forces.value;
  if (heat_rate > 0 && !holds_heat)
    product.add(-heat_rate, heat_of(works));
}

LineWork Friction::work_along(const double *step) const {
  if (!is_active())
    return {};
  std::vector<std::pair<const FrictionSite *, Tangential>> moves;
  std::vector<double> slopes(2); // of the forces, and of their coupling
  sites->for_each(step, [&](const FrictionSite &site, const PointChange &change, PointTerms &) {
    if (!site.response || !space.cells[site.cell].owned)
      return;
    const FrictionResponse &response = *site.response;
    const double volume = site.area * site.point.shape.width;
    slopes[0] += volume * scalar_product(response.stress, change.deformation);
    slopes[1] += volume * scalar_product(coupled_stress(response, change), change.deformation);
    const bool slides = response.slip > 0;
    const auto &rates = slides ? response.trial_rates : response.mobilized_rates;
    const Tangential move({rates[0] * change, rates[1] * change});
    moves.emplace_back(&site, slides ? move : response.reach * move);
  });
  mpi::sum(slopes, space.communicator, slopes);

  // With the bounds held, stick and slip have a convex energy. This adds what it has beyond its
  // slope.
  const auto work = [this, moves, slopes](double length) {
    double curved = 0;
    for (const auto &[site, move] : moves) {
      const FrictionResponse &response = *site->response;
      curved +=
          site->area * response.steered_bound *
          (slip_energy(response.trial + length * move, response.reach) -
           slip_energy(response.trial, response.reach) - length * (response.mobilized * move));
    }
    return length * (slopes[0] + slopes[1]) + mpi::sum(curved, space.communicator);
  };
  return {slopes[1], work};
}

void Friction::take_step(const double *step) {
  if (is_active())
    sites->for_each(step, [](FrictionSite &site, const PointChange &change, PointTerms &) {
      if (site.response)
        site.point.predict(*site.response, change);
    });
}

void Friction::drop_predictions() {
  for (std::size_t index = 0; is_active() && index < sites->all.size(); ++index)
    if (FrictionSite &site = sites->all[index]; site.response)
      site.point.predicted = site.response->mobilized;
}

void Friction::add_sensitivity(const double *state, unsigned int medium, Vector &forces) const {
  constexpr double step = 1e-6; // Only a coefficient that follows the pressure feels it.
  if (!is_active() || !space.model.domains[medium].friction.law)
    return;
  Residual changes{Vector(space.partition), Vector(space.partition)};
  const auto add = [&](const FrictionSite &site, const PointChange &values, PointTerms &terms) {
    if (!site.response || space.cells[site.cell].domain != medium)
      return;
    if (const auto stiffer = respond(site, values, 1 + step, false))
      add_stress_terms((stiffer->stress - site.response->stress) / step, {}, terms);
  };
  collectively(space.communicator, [&] { sites->for_each(state, add, &changes); });
  forces += changes.value;
}

} // namespace tertium
