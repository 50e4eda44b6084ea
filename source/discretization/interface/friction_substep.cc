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

/// Faces that land in contact next to others move with those, so this share of their elastic motion
/// counts.
constexpr double stuck_share = 0.5;

} // namespace

double Friction::path_error(double elastic_work, bool has_loose_part,
                            const std::vector<double> &widenings) const {
  enum Sum { force, bound, gaps, landing, turning, work, n_sums };
  std::vector<double> sums(n_sums);
  const auto add_up = [&](const auto &add) {
    for (const FrictionSite &site : sites->all)
      if (site.response && space.cells[site.cell].owned)
        add(site, *site.response);
    mpi::sum(sums, space.communicator, sums);
  };
  add_up([&](const FrictionSite &site, const FrictionResponse &response) {
    sums[force] += site.area * response.pressure;
    sums[gaps] += site.area * response.pressure * response.gap;
    sums[bound] += site.area * response.bound;
  });

  // While the gap is wider than the solids are compressed, it is the medium alone that rubs.
  if (!(sums[gaps] < elastic_work))
    return 0;
  const double compression = elastic_work / sums[force];
  const double mu = sums[bound] / sums[force];
  const auto open_share = [&](double gap) { return gap > 0 ? gap / (gap + compression) : 0; };

  // A loose part falls at once, until it first touches.
  double fall = has_loose_part ? std::numeric_limits<double>::infinity() : 0;
  for (const FrictionSite &site : sites->all)
    if (site.response && site.response->gap < compression)
      fall = std::min(fall, std::max(0.0, site.point.start_gap - site.response->gap));
  fall = mpi::min(fall, space.communicator);

  // In steady sliding, as much lands at the front as lifts off behind.
  add_up([&](const FrictionSite &site, const FrictionResponse &response) {
    const FrictionPoint &point = site.point;
    const double closing = point.starts_loaded ? 0 : point.start_gap - response.gap;

    // What a stiffer medium opens is no lifting off, and no shorter substep would lessen it.
    const double widened = widenings[space.cells[site.cell].domain] * point.start_gap;
    const double opening = std::min(-closing, response.gap - widened);

    // Where the faces stick, the solids take up the motion before the landing.
    const double motion = std::max(response.motion, stuck_share * mu * compression *
                                                        response.mobilized.norm_square());
    sums[landing] += site.area * motion *
                     (response.bound * open_share(closing - fall) -
                      response.earlier_bound * open_share(opening));
    const Tangential &from = point.start_mobilized;
    const double sine = from[0] * response.mobilized[1] - from[1] * response.mobilized[0];
    sums[turning] += site.area * response.work * sine * sine / 2;
    sums[work] += site.area * response.work;
  });
  const double size = mu * mu * elastic_work + sums[work];
  return size > 0 ? (std::abs(sums[landing]) + sums[turning]) / size : 0;
}

double Friction::typical_warming() const {
  double capacity = 0;
  for (const Domain &domain : space.model.domains)
    if (const Material &material = domain.material; material.density > 0)
      capacity = std::max(capacity, material.density *
                                        material.heat_capacity(material.reference_temperature));
  return sites && space.model.transient && capacity > 0 ? mean_bound() / capacity : 0;
}

double Friction::mean_bound() const {
  std::vector<double> moments(2);
  for (const FrictionSite &site : sites->all)
    if (site.response && space.cells[site.cell].owned) {
      moments[0] += site.area * site.response->bound;
      moments[1] += site.area * site.response->bound * site.response->bound;
    }
  mpi::sum(moments, space.communicator, moments);
  return moments[0] > 0 ? moments[1] / moments[0] : 0;
}

Vector Friction::forces_of(unsigned int medium) const {
  Residual forces{Vector(space.partition), Vector(space.partition)};
  const auto add = [&](const FrictionSite &site, const PointChange &, PointTerms &terms) {
    if (site.response && space.cells[site.cell].domain == medium)
      add_stress_terms(site.response->stress, {}, terms);
  };
  if (sites)
    sites->for_each(WithGhosts(Vector(space.partition)).values(), add, &forces);
  return forces.value;
}

void Friction::show_on_faces(unsigned int medium) {
  const auto bounds = [&](bool sliding_only) {
    return sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
      const bool counts =
          space.cells[site.cell].domain == medium && (!sliding_only || site.response->slip > 0);
      return counts ? share.weight * site.area * site.response->bound : 0;
    });
  };
  Vector forces = forces_of(medium);
  const std::vector<double> works = works_in(medium);
  if (heat_rate > 0)
    forces.add(-1 / time_step, heat_of(works));
  on_faces[medium] = {forces, bounds(false), bounds(true)};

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
  const double least = touching_pressure * mean_bound();
  const auto spread = [&](const auto &amount) {
    return sites->spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
      return std::abs(share.weight) * site.area * amount(*site.response);
    });
  };
  const Vector areas = spread([](const FrictionResponse &) { return 1.0; });
  const Vector ends = spread([](const FrictionResponse &response) { return response.bound; });
  const Vector starts =
      spread([](const FrictionResponse &response) { return response.earlier_bound; });
  const Vector works = spread([](const FrictionResponse &response) { return response.work; });
  const Vector before = slips();
  const Vector heat = heat_of(works_in(no_index));
  std::vector<FrictionMemory::Node> nodes;
  for (const auto &[key, row] : owned_nodes) {
    // A node that touches at one end of the substep alone has slid for half of it.
    const double end = ends.local_element(row);
    const double start = starts.local_element(row);
    const double ends_in_touch = (end > least * areas.local_element(row) ? 1 : 0) +
                                 (start > least * areas.local_element(row) ? 1 : 0);
    const double slip =
        before.local_element(row) +
        (ends_in_touch > 0 ? ends_in_touch * works.local_element(row) / (start + end) : 0);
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
