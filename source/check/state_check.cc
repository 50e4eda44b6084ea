#include "check/state_check.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "check/contact_resolution.h"
#include "check/curved_guides.h"
#include "contact/estimate/state_scales.h"
#include "model/reading/rigid_solids.h"

namespace tertium {
namespace {

/// A state with a greater imbalance is no result.
constexpr double greatest_imbalance = 1e-3;

/// Each further solve takes at least one iteration, which gains several digits if any.
constexpr unsigned int most_further_solves = 3;

/// A meshed medium's pressure is made to add up. That of a drawn one may leave out some of what
/// its cells pass to an edge of a solid.
constexpr double greatest_meshed_mismatch = 0.01;
constexpr double greatest_drawn_mismatch = 0.1;

/// Guides may do this share of the solids' elastic work by leaving their boundary.
constexpr double greatest_guide_work = 0.01;

/// A solid that counts as rigid may be strained by this much.
constexpr double greatest_rigid_strain = 1e-6;

} // namespace

std::string no_result_at(double time) {
  return formatted("There is no result at t = %.6g. ", time);
}

bool StateCheck::enforce_balance(SubstepSolver &substep) {
  for (unsigned int solves = 0;; ++solves) {
    const Balance balance =
        ledger.emplace(system, solids, substep.candidate)
            .balance(system.resultants(substep.candidate, system.residual().value));
    if (balance.worst() <=
        (solves < most_further_solves ? negligible_imbalance : greatest_imbalance))
      return true;
    if (solves == most_further_solves || !substep.from_candidate(0, Newton::Accuracy::full)) {
      substep.last_failure = explain(balance);
      return false;
    }
  }
}

std::string StateCheck::explain(const Balance &balance) const {
  const bool is_heat = balance.worst() == balance.heat.share;
  const bool is_force = balance.worst() == balance.forces.share;
  const unsigned int body = (is_heat    ? balance.heat
                             : is_force ? balance.forces
                                        : balance.moments)
                                .body;
  return formatted("The %s on %s are out of balance by %s. Check that the %s differ by less than "
                   "ten decades, and that the loads are not lost in their roundoff.",
                   is_heat    ? "heat flows"
                   : is_force ? "forces"
                              : "moments",
                   body == no_index ? "the model" : solids.describe(body),
                   percentage(balance.worst()), is_heat ? "conductivities" : "moduli");
}

Findings StateCheck::examine(const StateReport &report, const Vector &x, double time) const {
  Findings findings;
  findings.balance = ledger.value().balance(report.resultants);
  if (findings.balance.worst() > greatest_imbalance)
    throw RunError(no_result_at(time) + explain(findings.balance));
  for (const ContactSurface &surface : report.surfaces)
    if (surface.totals.contact_force > 0)
      examine_surface(surface, time, findings);
  examine_guides(x, time, findings);
  examine_rigid_solids(x, time);
  return findings;
}

void StateCheck::examine_surface(const ContactSurface &surface, double time,
                                 Findings &findings) const {
  const Space &space = system.space;
  const Domain &medium = space.model.domains[surface.medium];
  double force = 0;
  for (const ContactSurface::Vertex &corner : surface.corners)
    force += (corner.pressure - corner.cavity_pressure) * corner.area;
  sum_over_ranks(space.communicator, force);
  const double mismatch = std::abs(force / surface.totals.contact_force - 1);
  findings.pressure_mismatch = std::max(findings.pressure_mismatch.value_or(0), mismatch);
  const std::string sentence =
      formatted("The pressure of %s adds up to %.4g, but its contact force is %.4g.",
                medium.title(), force, surface.totals.contact_force);
  if (surface.is_meshed && !(mismatch <= greatest_meshed_mismatch))
    throw RunError(no_result_at(time) + sentence + " Use smaller cells in the contact.");
  if (!(mismatch <= greatest_drawn_mismatch))
    findings.warnings["pressure of " + medium.name] =
        sentence + formatted(" At t = %.6g an edge bears much of that. Use smaller cells there, or "
                             "'Between'.",
                             time);

  std::optional<Point3> place = find_unresolved_peak(surface, space.communicator);
  if (!place)
    return;
  for (unsigned int i = 0; i < space.dimension; ++i) // Contacts often lie at the origin.
    (*place)[i] = std::abs((*place)[i]) < 1e-12 * space.model.extent ? 0 : (*place)[i];
  findings.warnings["cells of " + medium.name] =
      formatted("At t = %.6g, the contact of %s at %s of the undeformed mesh has too few cells, so "
                "its peak pressure means little. Make the cells there a fifth as wide as the "
                "contact. At a sharp edge, only the force has a finite value.",
                time, medium.title(), point_text(*place, space.dimension));
}

void StateCheck::examine_guides(const Vector &x, double time, Findings &findings) const {
  const std::vector<Boundary> &boundaries = system.space.model.boundaries;
  if (!system.space.model.mechanical ||
      std::none_of(boundaries.begin(), boundaries.end(),
                   [](const Boundary &boundary) { return bool(boundary.normal_displacement); }))
    return;
  const StateScales scales = measure_scales(system, solids, x);
  const std::vector<GuideDrift> drifts = measure_guide_drifts(system, x);
  for (std::size_t index = 0; index < boundaries.size(); ++index)
    if (const GuideDrift &drift = drifts[index];
        drift.work >
        greatest_guide_work * scales.elastic_work + drift.distance * scales.force_noise)
      findings.warnings["guide " + boundaries[index].name] = formatted(
          "At t = %.6g, nodes of %s have slid so far that they are %.2g off its curved surface, "
          "and that strains the part. 'Displacement normal' keeps each node in a fixed plane, so "
          "it is no bearing. Prescribe the rotation, or model the shaft with contact.",
          time, boundaries[index].title, drift.distance);
}

void StateCheck::examine_rigid_solids(const Vector &x, double time) const {
  const std::vector<Domain> &domains = system.space.model.domains;
  if (std::none_of(domains.begin(), domains.end(), counts_as_rigid))
    return;
  const double stress = measure_scales(system, solids, x).stress;
  for (const Domain &domain : domains)
    if (counts_as_rigid(domain) && stress > greatest_rigid_strain * domain.material.moduli.young())
      throw RunError(no_result_at(time) +
                     formatted("%s was taken for rigid against the loads, but the stresses reach "
                               "%.3g. Give it its real modulus, or leave out the tiny loads.",
                               domain.title(), stress));
}

} // namespace tertium
