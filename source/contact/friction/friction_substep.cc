// The members of Friction that judge a solved substep and end it.
#include "base/parallel/collective.h"
#include "contact/friction/friction.h"

namespace tertium {
namespace {

namespace mpi = dealii::Utilities::MPI;

/// Points whose gap keeps more than this share of its stress-free width are not remembered.
constexpr double remembered_gap = 0.3;

/// Faces count as sliding on each other where their pressure is this share of the mean one.
constexpr double touching_pressure = 0.01;

/// A shear below this share of the pressure need not be known well.
constexpr double minor_shear = 0.05;

/// A layer gives about this many times more to a shear than to a pressure.
constexpr double shear_compliance = 3;

/// The share of a substep in which faces were apart, if they closed a @p gap and were then pressed
/// together by a @p compression.
double open_share(double gap, double compression) {
  return gap > 0 ? gap / (gap + compression) : 0;
}

} // namespace

double Friction::compression_for(double elastic_work) const {
  double force = 0;
  double gaps = 0;
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    force += site.area * response.pressure;
    gaps += site.area * response.pressure * response.gap;
  });
  sum_over_ranks(space.communicator, force, gaps);

  // While the gap is wider than the solids are compressed, it is the medium alone that rubs.
  return gaps < elastic_work && force > 0 ? elastic_work / force : 0;
}

double Friction::free_fall(double compression) const {
  double fall = std::numeric_limits<double>::infinity();
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    if (response.gap < compression)
      fall = std::min(fall, std::max(0.0, site.point.start_gap - response.gap));
  });
  return mpi::min(fall, space.communicator);
}

double Friction::path_error(const Vector &state, double elastic_work, double other_work,
                            bool has_loose_part, const std::vector<double> &widenings) const {
  const double compression = compression_for(elastic_work);
  if (compression == 0)
    return 0;

  const double fall = has_loose_part ? free_fall(compression) : 0;
  std::map<unsigned int, std::vector<FrictionSites::Start>> ends;
  for (const auto &[medium, sites] : by_medium)
    ends[medium] = sites->starts(state, {}, {});

  double bound = 0, landing = 0, turning = 0, rolling = 0, work = 0;
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    const FrictionPoint &point = site.point;
    const unsigned int medium = site.medium.index;
    const double closing = point.starts_loaded ? 0 : point.start_gap - response.gap;

    // What a stiffer medium opens is no lifting off, and no shorter substep would lessen it.
    const double opening = std::min(-closing, response.gap - widenings[medium] * point.start_gap);

    // Faces that roll close along an arc. That looks like slip, by tilt²/24 of the way rolled.
    const double tilt = closing > 0 ? point.start_tilt
                                    : ends[medium][&site - by_medium.at(medium)->all.data()].tilt;
    const double motion = std::max(0.0, response.motion - tilt * std::abs(closing));
    rolling += site.area * response.bound * open_share(closing, compression) * tilt * tilt / 24;
    bound += site.area * response.bound;

    // In steady sliding, as much lands at the front as lifts off behind.
    landing += site.area * motion *
               (response.bound * open_share(closing - fall, compression) -
                response.earlier_bound * open_share(opening, compression));
    const Tangential &from = point.start_mobilized;
    const double sine = from[0] * response.mobilized[1] - from[1] * response.mobilized[0];
    turning += site.area * response.work * sine * sine / 2;
    work += site.area * response.work;
  });
  sum_over_ranks(space.communicator, bound, landing, turning, rolling, work);
  return (std::abs(landing) + turning) / (elastic_work + work + other_work) +
         (bound > 0 ? rolling / bound : 0);
}

Vector Friction::landing_forces(double elastic_work, bool has_loose_part) const {
  Vector sum(space.partition);
  const double compression = compression_for(elastic_work);
  if (compression == 0)
    return sum;
  const double fall = has_loose_part ? free_fall(compression) : 0;
  for (const auto &entry : by_medium) {
    std::vector<Matrix3> changes;
    for (const FrictionSite &site : entry.second->all) {
      Matrix3 &change = changes.emplace_back();
      const std::optional<FrictionResponse> &response = site.response;
      if (!response || response->bound == 0 || site.point.starts_loaded)
        continue;

      // The solids have taken up a shear, of which the open share came before the landing.
      const double closing = site.point.start_gap - response->gap - fall;
      const double shear = shear_compliance * compression * response->bound / response->pressure;
      const double shift = open_share(closing, compression) * shear;

      // Faces that have slid by less than that would still stick.
      change = -(response->slip > 0 ? std::max(0.0, shift - response->slip) / shear
                                    : shift / response->reach) *
               response->stress;
    }
    sum += entry.second->integrate(changes).nodal;
  }
  return sum;
}

double Friction::force_scale() const {
  double force = 0;
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    force +=
        site.area * (response.bound * response.mobilized.norm() + minor_shear * response.pressure);
  });
  return mpi::sum(force, space.communicator);
}

double Friction::typical_warming() const {
  double capacity = 0;
  for (const Domain &domain : space.model.domains)
    if (const Material &material = domain.material; material.stores_heat())
      capacity = std::max(capacity, material.density *
                                        material.heat_capacity(material.reference_temperature));
  return !by_medium.empty() && space.model.transient && capacity > 0 ? mean_bound() / capacity : 0;
}

double Friction::mean_bound() const {
  std::vector<double> moments(2);
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    moments[0] += site.area * response.bound;
    moments[1] += site.area * response.bound * response.bound;
  });
  mpi::sum(moments, space.communicator, moments);
  return moments[0] > 0 ? moments[1] / moments[0] : 0;
}

MediumForces Friction::forces_of(unsigned int medium) const {
  const FrictionSites &sites = *by_medium.at(medium);
  std::vector<Matrix3> stresses;
  for (const FrictionSite &site : sites.all)
    stresses.push_back(site.response ? site.response->stress : Matrix3());
  return sites.integrate(stresses);
}

Vector Friction::forces() const {
  Vector sum(space.partition);
  for (const auto &entry : by_medium)
    sum += forces_of(entry.first).nodal;
  return sum;
}

void Friction::show_on_faces(unsigned int medium) {
  const auto bounds = [&](bool sliding_only) {
    return spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
      const bool counts = site.medium.index == medium && (!sliding_only || site.response->slip > 0);
      return counts ? share.weight * site.area * site.response->bound : 0;
    });
  };
  const auto work_at = [&](const FrictionSite &site) {
    return site.medium.index == medium ? site.response->work : 0;
  };
  Vector flows = heat_of(work_at);
  flows *= heat_rate > 0 ? 1 / time_step : 0;
  on_faces[medium] = {forces_of(medium), flows, bounds(false), bounds(true)};

  double work = 0;
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &) {
    work += site.area * work_at(site);
  });
  memory.work.resize(space.model.domains.size());
  memory.work[medium] += mpi::sum(work, space.communicator);
}

void Friction::remember_contacts() {
  std::vector<FrictionMemory::Contact> contacts;
  for_each_contact([&](const FrictionSite &site, const FrictionResponse &response) {
    if (response.gap < remembered_gap * site.point.shape.width)
      contacts.push_back({site.key, response.direction, site.area * response.bound, site.place});
  });
  memory.contacts = std::move(contacts);
  memory.has_contacts_of_start = true;
}

void Friction::remember_nodes() {
  const double least = touching_pressure * mean_bound();
  const auto by_node = [&](const auto &amount) {
    return spread([&](const FrictionSite &site, const FrictionSite::Share &share) {
      return std::abs(share.weight) * site.area * amount(*site.response);
    });
  };
  const Vector areas = by_node([](const FrictionResponse &) { return 1.0; });
  const Vector ends = by_node([](const FrictionResponse &response) { return response.bound; });
  const Vector starts =
      by_node([](const FrictionResponse &response) { return response.earlier_bound; });
  const Vector works = by_node([](const FrictionResponse &response) { return response.work; });
  const Vector before = slips();
  const Vector heats = heat();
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
    if (slip != 0 || heats.local_element(row) != 0)
      nodes.push_back({key, slip, heats.local_element(row)});
  }
  memory.nodes = std::move(nodes);
  std::sort(memory.nodes.begin(), memory.nodes.end(),
            [](const auto &a, const auto &b) { return a.key < b.key; });
}

void Friction::commit() {
  if (!is_active())
    return;
  for (const auto &entry : by_medium)
    show_on_faces(entry.first);
  remember_contacts();
  remember_nodes();
  time_step = 0;
}

} // namespace tertium
