#include "terms/plugins/plugin_terms.h"

#include "base/parallel/collective.h"
#include "terms/plugins/term_loop.h"

namespace tertium {
namespace {

using Unknowns = std::vector<TermLoop::Unknown>;

/// Below this share of the largest entry of its kind, an entry of a tangent is roundoff.
constexpr double tangent_roundoff = 1e-8;

/// The largest entries among u and p, and among the temperatures.
std::array<double, 2> largest_entries(const Space &space, const Unknowns &unknowns,
                                      const dealii::FullMatrix<double> &tangent) {
  std::array<double, 2> largest{};
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    for (std::size_t j = 0; j < unknowns.size(); ++j)
      if (const bool is_heat = unknowns[i].component == space.dimension;
          is_heat == (unknowns[j].component == space.dimension))
        largest[is_heat ? 1 : 0] = std::max(largest[is_heat ? 1 : 0], std::abs(tangent(i, j)));
  return largest;
}

/// Throws InputError if a term does what it has said it would not.
void check_claims(const Space &space, const ExtensionEntry &entry, const Unknowns &unknowns,
                  const LocalTerms &local) {
  constexpr double asymmetry_margin = 1e3; // For tangents from differences.
  const std::array<double, 2> largest = largest_entries(space, unknowns, local.tangent);
  for (std::size_t i = 0; i < unknowns.size(); ++i) {
    const bool is_heat = unknowns[i].component == space.dimension;
    if (is_heat && !space.model.thermal && local.residual[i] != 0)
      throw InputError(entry.where, entry.title + " adds heat to an isothermal case. Its "
                                                  "is_thermal() must return true.");
    for (std::size_t j = 0; j < i && entry.is_symmetric; ++j)
      if (is_heat == (unknowns[j].component == space.dimension) &&
          std::abs(local.tangent(i, j) - local.tangent(j, i)) >
              asymmetry_margin * tangent_roundoff * largest[is_heat ? 1 : 0])
        throw InputError(entry.where, entry.title + " has an unsymmetric tangent. Mend it, or have "
                                                    "its is_symmetric() return false.");
  }
}

Spring spring_of(const Space &space, const Cell &cell, const Unknowns &unknowns,
                 const dealii::FullMatrix<double> &tangent) {
  const unsigned int n_modes = count_rigid_motions(space.dimension) + 1;
  const Point3 &origin = space.node(cell, 0).position;
  Spring spring{space.node_index(cell, 0), origin.distance(space.node(cell, 1).position),
                dealii::FullMatrix<double>(n_modes, n_modes)};
  dealii::FullMatrix<double> modes(unknowns.size(), n_modes);
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    for (unsigned int m = 0; m < n_modes; ++m)
      modes(i, m) = rigid_mode(space.dimension, m,
                               (space.nodes[unknowns[i].node].position - origin) / spring.length,
                               unknowns[i].component);
  dealii::FullMatrix<double> products(n_modes, n_modes);
  products.triple_product(tangent, modes, modes, true);

  const std::array<double, 2> largest = largest_entries(space, unknowns, tangent);
  for (unsigned int m = 0; m < n_modes; ++m)
    for (unsigned int n = 0; n < n_modes; ++n) {
      const bool is_heat = m + 1 == n_modes;
      const double scale = largest[is_heat ? 1 : 0];
      const double entry = products(m, n);
      if (is_heat == (n + 1 == n_modes) && std::abs(entry) > tangent_roundoff * scale)
        spring.stiffness(m, n) = entry / scale;
    }
  return spring;
}

} // namespace

std::vector<Selection> select_term_places(const Space &space) {
  std::vector<Selection> places;
  for (const ExtensionEntry &entry : space.model.extensions)
    places.push_back(entry.is_term ? Selection(space, entry) : Selection());
  return places;
}

PluginTerms::PluginTerms(const Space &space, HistoryStore &history) : space(space) {
  for (unsigned int index = 0; index < space.model.extensions.size(); ++index)
    loops.push_back(space.model.extensions[index].is_term ? TermLoop::make(space, index, history)
                                                          : nullptr);
}

PluginTerms::~PluginTerms() = default;

void PluginTerms::begin(const Instant &new_instant) {
  instant = new_instant;
  previous = *instant.start;
  previous.update_ghost_values();
}

template <typename Visit>
void PluginTerms::run(unsigned int extension, const Vector &state, bool wants_tangent,
                      bool is_iterate, const Visit &visit) const {
  LocalTerms local{state,         previous, instant.time, instant.duration(),
                   wants_tangent, {},       {},           dealii::FullMatrix<double>()};
  if (loops[extension] && space.model.extensions[extension].is_active)
    loops[extension]->run(local, is_iterate, visit);
}

bool PluginTerms::linearize(const Iterate &iterate, Residual &residual, TangentMatrix &tangent) {
  collectively(space.communicator, [&] { add_terms(iterate.state, residual, tangent); });
  forces_without_energy(iterate.state).swap(their_forces);
  return true;
}

void PluginTerms::add_terms(const Vector &state, Residual &residual, TangentMatrix &tangent) {
  for (unsigned int index = 0; index < loops.size(); ++index)
    run(index, state, true, true, [&](const Cell &, const Unknowns &unknowns, const auto &local) {
      check_claims(space, space.model.extensions[index], unknowns, local);
      for (std::size_t i = 0; i < unknowns.size(); ++i) {
        const unsigned int row = unknowns[i].dof;
        if (!space.owns(row))
          continue;
        residual.value.local_element(row) += local.residual[i];
        residual.magnitude.local_element(row) += std::abs(local.residual[i]);
        for (std::size_t j = 0; j < unknowns.size(); ++j)
          if (local.tangent(i, j) != 0 && unknowns[j].dof != no_index)
            tangent.add(row, unknowns[j].dof, local.tangent(i, j));
      }
    });
}

double PluginTerms::energy(const Step &step, const Vector &end) {
  long double total = 0;
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < loops.size(); ++index)
      if (space.model.extensions[index].has_energy)
        run(index, end, false, false, [&](const Cell &cell, const Unknowns &, const auto &local) {
          total += cell.owned ? local.energy : 0;
        });
  });
  return static_cast<double>(total) +
         work_along(space, step, their_forces, forces_without_energy(end));
}

Vector PluginTerms::forces_without_energy(const Vector &state) const {
  Vector forces(space.partition);
  collectively(space.communicator, [&] {
    for (unsigned int index = 0; index < loops.size(); ++index)
      if (!space.model.extensions[index].has_energy)
        run(index, state, false, false,
            [&](const Cell &, const Unknowns &unknowns, const auto &local) {
              for (std::size_t i = 0; i < unknowns.size(); ++i)
                if (space.owns(unknowns[i].dof))
                  forces.local_element(unknowns[i].dof) += local.residual[i];
            });
  });
  return forces;
}

void PluginTerms::for_each_share(unsigned int extension, const Vector &state,
                                 const LoadSink &sink) const {
  run(extension, state, false, false,
      [&](const Cell &, const Unknowns &unknowns, const auto &local) {
        for (std::size_t i = 0; i < unknowns.size(); ++i)
          if (space.owns(unknowns[i].dof) && unknowns[i].component <= space.dimension)
            sink(space.nodes[unknowns[i].node], unknowns[i].component, -local.residual[i]);
      });
}

std::vector<Spring> PluginTerms::springs(const Vector &state) {
  std::vector<Spring> found;
  for (unsigned int index = 0; index < loops.size(); ++index)
    run(index, state, true, false,
        [&](const Cell &cell, const Unknowns &unknowns, const auto &local) {
          check_claims(space, space.model.extensions[index], unknowns, local);
          if (cell.owned)
            found.push_back(spring_of(space, cell, unknowns, local.tangent));
        });
  return found;
}

} // namespace tertium
