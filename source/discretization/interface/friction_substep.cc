// The members of Friction that judge a solved substep and end it.
#include "base/collective.h"
#include "discretization/interface/friction.h"
#include "material/term_writer.h"

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

/// Points whose gap keeps more than this share of its stress-free width are not remembered.
constexpr double remembered_gap = 0.3;

/// Faces count as sliding on each other where their pressure is this share of the mean one.
constexpr double touching_pressure = 0.01;

} // namespace

double Friction::path_error(double elastic_work) const {
  enum Sum { force, landing, turning, work, n_sums };
  std::vector<double> sums(n_sums);
  const auto add_up = [&](const auto &add) {
    for (const FrictionSite &site : sites->all)
      if (site.response && space.cells[site.cell].owned)
        add(site, *site.response);
    mpi::sum(sums, space.communicator, sums);
  };
  add_up([&](const FrictionSite &site, const FrictionResponse &response) {
    sums[force] += site.area * response.pressure;
  });
  const double compression = sums[force] > 0 ? elastic_work / sums[force] : 0;
  const auto open_share = [&](double gap) { return gap > 0 ? gap / (gap + compression) : 0; };

  // In steady sliding, as much lands at the front as lifts off behind.
  add_up([&](const FrictionSite &site, const FrictionResponse &response) {
    const FrictionPoint &point = site.point;
    const double before = point.starts_loaded ? 0 : open_share(point.start_gap);
    const double after = open_share(response.gap);
    sums[landing] += site.area * response.motion * (before - after) *
                     (response.bound + response.earlier_bound) / 2;
    const Tangential &from = point.start_mobilized;
    const double sine = from[0] * response.mobilized[1] - from[1] * response.mobilized[0];
    sums[turning] += site.area * response.work * sine * sine / 2;
    sums[work] += site.area * response.work;
  });
  const double size = elastic_work + sums[work];
  return size > 0 ? (std::abs(sums[landing]) + sums[turning]) / size : 0;
}

void Friction::show_on_faces(unsigned int medium) {
  const auto bounds = [&](bool sliding_only) {
    return sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
      const bool counts =
          space.cells[site.cell].domain == medium && (!sliding_only || site.response->slip > 0);
      return counts ? share.weight * site.area * site.response->bound : 0;
    });
  };
  Residual forces{Vector(space.partition), Vector(space.partition)};
  const auto add = [&](const FrictionSite &site, const PointChange &, PointTerms &terms) {
    if (site.response && space.cells[site.cell].domain == medium)
      add_stress_terms(site.response->stress, {}, terms);
  };
  sites->for_each(WithGhosts(earlier_heat).values(), add, &forces);
  const std::vector<double> works = works_in(medium);
  if (heat_rate > 0)
    forces.value.add(-1 / time_step, heat_of(works));
  on_faces[medium] = {forces.value, bounds(false), bounds(true)};

  double work = 0;
  for (const FrictionSite &site : sites->all)
    work += space.cells[site.cell].owned ? site.area * works[index_of(site)] : 0;
  memory.work.resize(space.model.domains.size());
  memory.work[medium] += mpi::sum(work, space.communicator);
}

void Friction::remember_contacts() {
  std::vector<FrictionMemory::Contact> contacts;
  for (const FrictionSite &site : sites->all)
    if (const Cell &cell = space.cells[site.cell];
        cell.owned && site.response && site.response->gap < remembered_gap * site.point.shape.width)
      contacts.push_back(
          {site.key, site.response->direction, site.area * site.response->bound,
           cell.is_meshed() ? space.gaps.mesh->cells[cell.gap_cell].meshed.centre : Vector3()});
  memory.contacts = gather_items(space.communicator, contacts, true);
  std::sort(memory.contacts.begin(), memory.contacts.end(),
            [](const auto &a, const auto &b) { return a.key < b.key; });
  memory.has_contacts_of_start = true;
}

void Friction::remember_nodes() {
  std::vector<double> moments(2);
  for (const FrictionSite &site : sites->all)
    if (site.response && space.cells[site.cell].owned) {
      moments[0] += site.area * site.response->bound;
      moments[1] += site.area * site.response->bound * site.response->bound;
    }
  mpi::sum(moments, space.communicator, moments);
  const double least = moments[0] > 0 ? touching_pressure * moments[1] / moments[0] : 0;

  // A node that touches at one end of the substep alone has slid for half of it.
  const Vector areas =
      sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
        return std::abs(share.weight) * site.area;
      });
  const Vector swept =
      sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
        const FrictionResponse &response = *site.response;
        return std::abs(share.weight) * site.area * response.slip *
               ((response.bound > least ? 0.5 : 0) + (response.earlier_bound > least ? 0.5 : 0));
      });
  const Vector before = slips();
  const Vector heat = heat_of(works_in(no_index));
  std::vector<FrictionMemory::Node> nodes;
  for (const auto &[key, row] : owned_nodes) {
    const double area = areas.local_element(row);
    const double slip =
        before.local_element(row) + (area > 0 ? swept.local_element(row) / area : 0);
    if (slip != 0 || heat.local_element(row) != 0)
      nodes.push_back({key, slip, heat.local_element(row)});
  }
  memory.nodes = gather_items(space.communicator, nodes, true);
  std::sort(memory.nodes.begin(), memory.nodes.end(),
            [](const auto &a, const auto &b) { return a.key < b.key; });
}

void Friction::commit() {
  if (!is_active())
    return;
  for (unsigned int medium = 0; medium < space.model.domains.size(); ++medium)
    if (space.model.domains[medium].friction.law)
      show_on_faces(medium);
  remember_contacts();
  remember_nodes();
  time_step = 0;
}

} // namespace tertium
