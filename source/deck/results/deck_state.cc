#include "deck/results/deck_state.h"

#include "base/parallel/collective.h"
#include "contact/contact_surface.h"
#include "discretization/point_locator.h"
#include "material/solid/strain_measure.h"
#include "terms/point_sampler.h"

namespace tertium {
namespace {

template <typename Item>
using Numbered = std::vector<std::pair<unsigned int, Item>>;

class ResultSampler {
public:
  ResultSampler(ContactSystem &system, const Vector &state)
      : system(system), sampler(system, state.begin()) {}

  std::vector<PointResult> at(unsigned int cell, const ShapeTable &table) {
    const unsigned int domain = system.space.cells[cell].domain;
    const Material &material = system.space.model.domains[domain].material;
    const Strain::Measure measure = material.is_small_strain() ? Strain::small : Strain::green;
    const HistoryTable &history = system.history.tables[domain];
    const std::function<double(double)> thermal_strain = material.thermal_strain();
    std::vector<PointResult> results;
    for (const PointValues &values : sampler.at(cell, table)) {
      const Matrix3 &F = values.deformation_gradient;
      const double free = thermal_strain(values.temperature);
      const auto entry = system.history.nearest(history, cell, table.points[results.size()]);
      results.push_back(
          {values.cauchy_stress, Strain(F, measure).tensor,
           Strain(material.is_small_strain() ? F - free * identity_matrix() : F / (1 + free),
                  measure)
               .tensor,
           values.heat_flux, entry ? history.committed[*entry] : 0});
    }
    return results;
  }

  double volume_of(unsigned int cell) {
    double volume = 0;
    const PointGeometry *geometry = system.points.geometry(cell);
    const bool is_small = system.space.model.is_small_strain();
    for (const PointValues &values : sampler.at_quadrature(cell))
      volume += (geometry++)->volume * (is_small ? 1 : determinant(values.deformation_gradient));
    return volume;
  }

private:
  ContactSystem &system;
  PointSampler sampler;
};

/// By node of the space.
Numbers shown_numbers(const Space &space, const std::vector<ShownMesh::Copy> &copies) {
  std::map<std::pair<unsigned int, unsigned int>, unsigned int> known;
  for (const auto &[element, original, number] : copies)
    known[{element, original}] = number;
  Numbers numbers = space.numbers.of_nodes;
  for (unsigned int index = 0; index < space.cells.size() && !known.empty(); ++index)
    for (unsigned int a = 0; a < space.cells[index].n_nodes(); ++a) {
      unsigned int &number = numbers[space.node_index(space.cells[index], a)];
      if (const auto copy = known.find({space.numbers.of_cells[index], number});
          copy != known.end())
        number = copy->second;
    }
  return numbers;
}

/// The forces and heat flows by node. One without a number hands its own to those around it.
/// Collective.
std::map<unsigned int, std::pair<Vector3, double>>
gather_forces(const Space &space, const Numbers &numbers, const Vector &forces) {
  Numbered<std::pair<Vector3, double>> own;
  for (unsigned int index = 0; index < space.nodes.size(); ++index) {
    const Node &node = space.nodes[index];
    if (!space.owns(node))
      continue;
    const Vector3 force = vector_at(space, node, forces);
    const double heat = forces.local_element(node.dofs[temperature_field]);
    if (force.norm() == 0 && heat == 0)
      continue;
    if (const unsigned int number = numbers[index]; number != no_index)
      own.push_back({number, {force, heat}});
    else if (const auto found = space.numbers.parents.find(index);
             found != space.numbers.parents.end())
      for (const auto &[parent, weight] : found->second)
        own.push_back({parent, {weight * force, weight * heat}});
  }
  std::map<unsigned int, std::pair<Vector3, double>> sums;
  for (const auto &[number, share] : gather_items(space.communicator, own, false)) {
    sums[number].first += share.first;
    sums[number].second += share.second;
  }
  return sums;
}

Vector outer_forces(ContactSystem &system, const Vector &x) {
  const Space &space = system.space;
  Vector forces = system.conditions.constraints().nodal_reactions(system.residual().value,
                                                                  system.conditions.is_prescribed);
  for (unsigned int source = 0; source < space.model.n_sources(); ++source)
    system.add_applied(source, x, forces);
  const WithGhosts state(x);
  collectively(space.communicator, [&] {
    for (unsigned int domain = 0; domain < space.model.domains.size(); ++domain)
      system.loads.for_each_volume_share(domain, state.values(), sink_into(space, forces));
  });
  return forces;
}

/// With the undeformed positions. Where a bond has parted a node, the order does not depend on the
/// partition.
Numbered<std::pair<Point3, NodeResult>> gather_unknowns(const Space &space, const Numbers &numbers,
                                                        const Vector &x) {
  const std::vector<std::uint64_t> keys = space.node_keys();
  std::vector<std::pair<std::uint64_t, std::pair<unsigned int, std::array<double, 7>>>> own;
  for (unsigned int index = 0; index < space.nodes.size(); ++index)
    if (const Node &node = space.nodes[index]; space.owns(node) && numbers[index] != no_index) {
      const Vector3 u = vector_at(space, node, x);
      own.push_back({keys[index],
                     {numbers[index],
                      {node.position[0], node.position[1], node.position[2], u[0], u[1], u[2],
                       x.local_element(node.dofs[temperature_field])}}});
    }
  own = gather_items(space.communicator, own, false);
  std::sort(own.begin(), own.end());
  Numbered<std::pair<Point3, NodeResult>> all;
  for (const auto &[key, entry] : own) {
    const auto &[X, Y, Z, u, v, w, theta] = entry.second;
    all.push_back({entry.first, {{X, Y, Z}, {Vector3({u, v, w}), theta, {}, 0, {}}}});
  }
  return all;
}

void add_means(const Space &space, const Numbers &numbers, ResultSampler &sampler,
               DeckState &state) {
  std::map<unsigned int, std::pair<PointResult, double>> sums;
  Numbered<double> volumes;
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      if (!cell.owned)
        continue;
      volumes.emplace_back(space.numbers.of_cells[index], sampler.volume_of(index));
      const std::vector<PointResult> results = sampler.at(index, cell.element->at_nodes);
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        if (const unsigned int number = numbers[space.node_index(cell, a)]; number != no_index) {
          sums[number].first.add(1, results[a]);
          ++sums[number].second;
        }
    }
  });
  const auto all =
      gather_items(space.communicator,
                   Numbered<std::pair<PointResult, double>>(sums.begin(), sums.end()), false);
  std::map<unsigned int, double> counts;
  for (const auto &[number, sum] : all)
    counts[number] += sum.second;
  for (const auto &[number, sum] : all)
    state.nodes[number].mean.add(1 / counts[number], sum.first);
  for (const auto &[element, volume] : gather_items(space.communicator, volumes, false))
    state.volumes[element] += volume;
}

std::vector<PointResult> sample_points(ContactSystem &system, ResultSampler &sampler,
                                       const std::vector<ElementPoint> &points) {
  const Space &space = system.space;
  const std::set<unsigned int> near(space.numbers.of_cells.begin(), space.numbers.of_cells.end());
  Numbered<std::pair<double, PointResult>> own;
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < points.size(); ++index) {
      const ElementPoint &point = points[index];
      if (near.count(point.element) == 0)
        continue;
      const PointLocator::Found found =
          system.locator().find(point_at(point.position), [&](unsigned int cell) {
            return space.numbers.of_cells[cell] == point.element;
          });
      if (found.cell != no_index)
        own.push_back(
            {index,
             {found.excess, sampler.at(found.cell, space.cells[found.cell].element->tabulate(
                                                       {found.reference}))[0]}});
    }
  });
  own = gather_items(space.communicator, own, false);
  std::stable_sort(own.begin(), own.end(),
                   [](const auto &a, const auto &b) { return a.second.first > b.second.first; });
  std::vector<PointResult> results(points.size());
  for (const auto &[index, found] : own)
    results[index] = found.second;
  return results;
}

/// The surface tells its corners by their places.
void add_contact(ContactSystem &system, const Numbers &numbers, const Vector &state,
                 unsigned int medium, const Numbered<std::pair<Point3, NodeResult>> &nodes,
                 std::map<unsigned int, ContactResult> &results) {
  const Space &space = system.space;
  for (const auto &[node, force] : gather_forces(
           space, numbers, system.medium_forces(state, medium, system.moduli(medium)).nodal))
    results[node].normal_force = -force.first;
  if (space.model.domains[medium].friction.law)
    for (const auto &[node, force] :
         gather_forces(space, numbers, system.friction.forces_of(medium).nodal))
      results[node].friction_force = -force.first;

  std::vector<std::pair<Point3, std::size_t>> places;
  for (std::size_t index = 0; index < nodes.size(); ++index)
    places.emplace_back(nodes[index].second.first, index);
  const auto tree = dealii::pack_rtree(places);
  constexpr unsigned int most_in_one_place = 4;
  for (const ContactSurface::Vertex &corner : gather_items(
           space.communicator, evaluate_surface(system, state, medium, true).corners, false)) {
    std::vector<std::pair<Point3, std::size_t>> near;
    tree.query(boost::geometry::index::nearest(corner.position, most_in_one_place),
               std::back_inserter(near));
    const auto miss = [&](const auto &place) {
      return place.first.distance(corner.position) +
             (nodes[place.second].second.second.displacement - corner.displacement).norm();
    };
    const auto best = std::min_element(
        near.begin(), near.end(), [&](const auto &a, const auto &b) { return miss(a) < miss(b); });
    ContactResult &result = results[nodes[best->second].first];
    result.pressure = corner.pressure;
    result.gap = std::isfinite(corner.gap) ? corner.gap : 0;
    result.shear = corner.shear_traction.norm();
    result.slip = corner.slip;
  }
}

} // namespace

void PointResult::add(double factor, const PointResult &other) {
  stress += factor * other.stress;
  strain += factor * other.strain;
  mechanical_strain += factor * other.mechanical_strain;
  heat_flux += factor * other.heat_flux;
  plastic_strain += factor * other.plastic_strain;
}

DeckState::DeckState(ContactSystem &system, const Vector &x, const Wanted &wanted) {
  const Space &space = system.space;
  const Numbers numbers =
      shown_numbers(space, gather_items(space.communicator, wanted.copies, true));
  const Numbered<std::pair<Point3, NodeResult>> unknowns = gather_unknowns(space, numbers, x);
  for (const auto &[number, entry] : unknowns)
    nodes.emplace(number, entry.second);
  for (const auto &[number, force] : gather_forces(space, numbers, outer_forces(system, x)))
    std::tie(nodes[number].force, nodes[number].heat_flow) = force;

  const Vector state = ghosted_on(space.partition, x);
  ResultSampler sampler(system, state);
  if (from_first_rank(space.communicator, wanted.means))
    add_means(space, numbers, sampler, *this);
  at_points = sample_points(system, sampler, gather_items(space.communicator, wanted.points, true));
  const bool wants_contact = from_first_rank(space.communicator, wanted.contact);
  for (const auto &[index, medium] : system.media)
    if (wants_contact && medium->domain.is_active)
      add_contact(system, numbers, state, index, unknowns, contacts[medium->domain.name]);
}

void DeckState::add_outside_nodes(const Translation &translation, unsigned int step,
                                  const std::function<double(const std::string &)> &column) {
  const Deck &deck = translation.deck;
  for (const DeckEquation &equation : deck.equations)
    for (const auto &[dof, factor] : equation.terms)
      if (!deck.mesh.is_meshed(dof.first) && dof.second <= 3) {
        double &value = nodes[dof.first].displacement[dof.second - 1] = 0;
        for (const auto &[own, weight] : translation.forms.of(dof).value_or(NodeForm()))
          value += weight * nodes[own.first].displacement[own.second - 1];
      }
  const auto vector_of_columns = [&](const std::string &stem) {
    return Vector3({column(stem + "_x"), column(stem + "_y"), column(stem + "_z")});
  };
  for (std::size_t index = 0; index < translation.pivots.size(); ++index) {
    const DeckPivot &pivot = deck.pivots[index];
    const std::string &name = translation.pivots[index][step];
    for (const auto &[node, motion, force] : {std::tuple(pivot.reference, ".u", ".force"),
                                              std::tuple(pivot.rotation, ".rotation", ".moment")})
      if (node && !name.empty()) {
        nodes[*node].displacement = vector_of_columns(name + motion);
        nodes[*node].force = vector_of_columns(name + force);
      }
  }
  for (std::size_t index = 0; index < translation.bolts.size(); ++index) {
    const PreTension &bolt = deck.bolts[index];
    nodes[bolt.node].displacement[0] = bolt.sign * column(translation.bolts[index] + ".shortening");
    nodes[bolt.node].force[0] = bolt.sign * column(translation.bolts[index] + ".force");
  }
}

std::map<unsigned int, ContactResult>
contact_on(const DeckMesh &mesh, const ElementFace &face,
           const std::map<unsigned int, ContactResult> &medium) {
  std::map<unsigned int, ContactResult> own;
  for (const unsigned int node : mesh.vertices_of(face))
    own[node] = medium.count(node) > 0 ? medium.at(node) : ContactResult();
  for (const auto &[from, to, node] : mesh.elements.at(face.first).edge_nodes()) {
    const auto a = own.find(from), b = own.find(to);
    if (a == own.end() || b == own.end())
      continue;
    ContactResult &middle = own[node];
    for (double ContactResult::*member : {&ContactResult::pressure, &ContactResult::gap,
                                          &ContactResult::shear, &ContactResult::slip})
      middle.*member = (a->second.*member + b->second.*member) / 2;
  }
  return own;
}

bool has_meaning(const Translation &translation, unsigned int step, const std::string &key) {
  const DeckStep &own = translation.deck.steps[step];
  if (key == "nt")
    return translation.is_thermal || !translation.deck.initial_temperatures.empty();
  if (key == "hfl" || key == "rfl")
    return own.conducts();
  return key == "evol" ||
         (own.is_mechanical() && (key[0] != 'c' || !translation.deck.pairs.empty()));
}

} // namespace tertium
