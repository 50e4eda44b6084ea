#include "contact/estimate/medium_error.h"

#include "contact/estimate/medium_response.h"

namespace tertium {
namespace {

/// A force of which less than this share would stay without the media may be theirs altogether.
constexpr double lasting_share = 0.5;

/// Such a force has no relative error. Before any other is known, it is held against the one that
/// would resist this share of the motion: where all gaps are clearly open, and where they are not.
constexpr double resisted_when_open = 0.3;
constexpr double resisted_when_near = 0.03;

/// A gap is clearly open if it is this many times the error in the displacements.
constexpr double clear_gap = 10;

/// The work of locked cells is taken across the least gap within one cell, about half their own.
constexpr double locked_work_factor = 2;

/// A regularization soon becomes stiff against the shape of a contact, so its effect on the
/// pressure is about this many times its sensitivity.
constexpr double bending_reach = 2;

/// That is a safety margin, and must not by itself bring the error to where a state is refused.
constexpr double most_by_margin = 0.08;

/// A conductance needs the mean J of a contact this far below the closed fraction, so that places
/// with a low pressure count as closed too.
constexpr double closure_margin = 5;

/// Closure is judged only once the medium holds gaps open by less than this error.
constexpr double unsaturated = 0.01;

/// Parts that touch with no load have no motion but what the medium gives them. That is held
/// against this share of the model's size.
constexpr double resting_motion = 1e-5;

/// The solids' deformation counts as at least these shares of their motion and of the model's size.
/// Closed gaps must be far narrower still, and would drown in roundoff.
constexpr double least_deformation_by_motion = 1e-7;
constexpr double least_deformation_by_size = 1e-8;

/// Friction below this share of the contact force does not place a loose part.
constexpr double least_drag = 0.01;

enum Quantity { displacement, temperature, reaction, pressure, heat, n_quantities };
using Errors = std::array<double, n_quantities>;

/// How much of @p force is left along itself after taking away @p change.
double left_of(const Vector3 &force, const Vector3 &change) {
  return force.norm() - ratio(force * change, force.norm());
}

Vector3 force_of(const Resultant &resultant, unsigned int dimension) {
  return Point3(resultant[0], resultant[1], dimension == 3 ? resultant[2] : 0);
}

/// The pressure of a contact on one node means nothing.
double resolution_of(const MediumResponse &response) {
  constexpr double fewest_nodes = 1.5;
  constexpr double enough_nodes = 3;
  constexpr double least = 0.1;
  double sum = 0;
  double squares = 0;
  for (std::size_t v = 0; v < response.vertices.forces.size(); ++v) {
    const MediumSurface::Vertex &vertex = response.surface->vertices[v];
    const double push = std::max(0.0, response.vertices.forces[v].push);
    sum += vertex.share * push;
    squares += vertex.share * push * push;
  }
  sum_over_ranks(response.surface->communicator, sum, squares);
  return std::clamp((ratio(sum * sum, squares) - fewest_nodes) / (enough_nodes - fewest_nodes),
                    least, 1.0);
}

/// Turns the responses into relative errors. Collective.
class Assessor {
public:
  Assessor(const ContactSystem &system, const StateScales &scales,
           const std::list<MediumResponse> &responses, Assessment &result)
      : system(system), model(system.space.model), scales(scales), responses(responses),
        result(result) {}

  /// Tells the forces and heat flows that would stay from those that the media make.
  void weigh_loads(const std::vector<Resultant> &resultants) {
    const unsigned int dimension = model.dimension();
    double lasting_force = 0;
    double lasting_heat = 0;
    for (std::size_t boundary = 0; boundary < resultants.size(); ++boundary) {
      Vector3 change;
      double heat_change = 0;
      for (const MediumResponse &response : responses) {
        const Resultant &own = response.joint.resultants[boundary];
        change += system.medium(response.medium).exponent * force_of(own, dimension);
        heat_change += own[dimension];
      }
      const Vector3 applied = force_of(resultants[boundary], dimension);
      const double heating = resultants[boundary][dimension];
      force = std::max(force, applied.norm());
      heat_flow = std::max(heat_flow, std::abs(heating));
      lasting_force = std::max(lasting_force, std::min(applied.norm(), left_of(applied, change)));
      lasting_heat = std::max(lasting_heat, (heating - heat_change) * std::copysign(1.0, heating));
    }
    double in_contact = 0;
    for (const MediumResponse &response : responses) {
      const VertexStates &states = response.vertices;
      double carried = 0;
      double left = 0;
      for (std::size_t v = 0; v < states.forces.size(); ++v) {
        const Vector3 &own = states.forces[v].vector;
        const double share = response.surface->vertices[v].share;
        carried += share * own.norm();
        left += share * left_of(own, system.medium(response.medium).exponent *
                                         (own - states.lasting_forces[v].vector));
      }
      sum_over_ranks(response.surface->communicator, carried, left);
      result.media[response.medium].is_touching =
          left > lasting_share * carried && carried > scales.force_noise;
      in_contact += result.media[response.medium].is_touching ? carried : 0;
      force = std::max(force, carried);
      lasting_force = std::max(lasting_force, std::min(left, carried));
    }
    is_loaded = lasting_force > std::max(lasting_share * force, scales.force_noise);
    is_heated = lasting_heat > lasting_share * heat_flow;
    result.peak_force = std::max(result.peak_force, is_loaded ? lasting_force : 0);
    for (const MediumResponse &response : responses)
      if (!is_loaded && response.surface->is_meshed && system.medium(response.medium).is_resting())
        scales.motion = std::max(scales.motion, resting_motion * model.extent);
    result.deformation =
        std::min(scales.motion, std::max({ratio(scales.strain_work, in_contact),
                                          least_deformation_by_motion * scales.motion,
                                          least_deformation_by_size * model.extent}));
    result.peak_deformation =
        result.deformation *
        std::sqrt(std::max(1.0, ratio(2 * scales.peak_energy, scales.elastic_work)));
  }

  /// A load that is given stays, however great the media's own forces are. Call it after the above.
  void note_given(const std::vector<Resultant> &loads) {
    for (const Resultant &load : loads)
      if (const double size = force_of(load, model.dimension()).norm();
          !is_loaded && size > scales.force_roundoff)
        result.peak_force = std::max(result.peak_force, size);
  }

  void judge(const MediumResponse &response, bool is_reported) {
    MediumError &error = result.media[response.medium];
    GapWork work = find_gap_work(*response.surface, response.vertices, scales.motion,
                                 system.medium(response.medium).exponent);
    if (work.carried < scales.force_roundoff)
      work = {};
    const double uncertainty =
        response.joint.on_solids.displacement +
        ratio(work.through_soft_cells + work.through_flat_cells, work.carried);
    const bool is_open = response.surface->min_gap > clear_gap * uncertainty;
    error.resolution = resolution_of(response);
    gap_scale = error.is_touching ? result.deformation : scales.motion;
    resisted = is_open ? resisted_when_open : resisted_when_near;
    std::array<double, MediumResponse::n_parts> parts{};
    const double sensitive =
        add_sensitivities(response, is_open && !error.is_touching, is_reported, parts);

    // A medium that is stiff against the solids hardly feels its moduli, yet holds a gap open.
    const double saturated = error_of_work(work.through_soft_cells, work);
    for (double &part : parts)
      part *= std::max(1.0, ratio(saturated, sensitive));

    const Material &material = model.domains[response.medium].material;
    const double openness =
        model.thermal && material.conductivity_law->needs_gap() && error.is_touching &&
                saturated < unsaturated
            ? ratio(work.mean_jacobian,
                    system.medium(response.medium).is_resting() ? 1 : material.closed_fraction)
            : 0;
    const double unclosed = model.contact_tolerance * closure_margin * openness;

    // A loaded gap that is held wider than the closed fraction loses its conductance.
    const double lost_heat = std::clamp(openness - 1, 0.0, 1.0);
    error.from_stiffness = std::max(parts[MediumResponse::stiffness], unclosed);
    error.from_chosen_regularization = parts[MediumResponse::chosen_regularization];
    error.from_set_regularization = parts[MediumResponse::set_regularization];
    error.from_locking = error_of_work(locked_work_factor * work.through_flat_cells, work) +
                         ratio(work.drag, work.carried);
    error.from_overlap = std::max(ratio(response.surface->overlap.depth, scales.motion),
                                  error_of_work(work.overlapping, work));
    error.total = std::max(
        {sensitive, unclosed, lost_heat, saturated + error.from_locking, error.from_overlap});
    error.idle_motion = result.peak_force > 0 ? 0
                                              : ratio(response.joint.on_solids.displacement,
                                                      resisted_when_open * scales.motion);
    if (scales.is_torn_off)
      error.total = error.from_stiffness = std::max(1.0, error.total);
    error.place = work.place;
    error.overlap = response.surface->overlap;
    error.is_torn_off = scales.is_torn_off;
    error.least_jacobian = response.least_jacobian;
  }

private:
  /// Against the pressure itself or, within limits, against a much higher stress in the solids.
  double pressure_error(const MediumResponse &response, const ResultChanges &changes) const {
    constexpr double step = 1e-3;
    constexpr double stress_share = 0.3;
    constexpr double widest_pressure_scale = 10;
    const MediumSurface &surface = *response.surface;
    const std::vector<double> pressures = surface.pressures(response.vertices.forces);
    const std::vector<double> slopes = surface.pressures(changes.forces);
    double high = 0;
    double moved = 0;
    double cavity = 0;
    for (std::size_t v = 0; v < pressures.size(); ++v) {
      high = std::max(high, pressures[v]);
      moved = std::max(moved, pressures[v] - step * slopes[v]);
      cavity = std::max(cavity, std::abs(surface.vertices[v].cavity_pressure));
    }
    for (double *peak : {&high, &moved, &cavity})
      *peak = dealii::Utilities::MPI::max(*peak, surface.communicator);
    return result.media[response.medium].resolution *
           ratio(std::abs(high - moved) / step,
                 cavity +
                     std::clamp(stress_share * scales.stress, high, widest_pressure_scale * high));
  }

  Errors errors_of(const MediumResponse &response, const ResultChanges &changes) const {
    double force_change = 0;
    double heat_change = 0;
    for (const Resultant &change : changes.resultants) {
      force_change = std::max(force_change, force_of(change, model.dimension()).norm());
      heat_change = std::max(heat_change, std::abs(change[model.dimension()]));
    }
    double carried = 0;
    double carried_change = 0;
    double closing = 0;
    double sliding = 0;
    double dragging = 0;
    for (std::size_t v = 0; v < changes.forces.size(); ++v) {
      const double share = response.surface->vertices[v].share;
      carried += share * response.vertices.forces[v].vector.norm();
      const Vector3 &area = response.surface->vertices[v].area;
      carried_change += share * changes.forces[v].vector * area / area.norm();
      closing += response.vertices.lasting_forces[v].vector * changes.motions[v].vector;
      if (!response.friction.empty()) {
        sliding += response.friction[v].vector * changes.motions[v].vector;
        dragging += share * response.friction[v].vector.norm();
      }
    }

    sum_over_ranks(response.surface->communicator, carried, carried_change, closing, sliding,
                   dragging);

    // A loose part may drift as it likes, but not along a force that presses it on or drags it.
    const double moved = std::max(
        changes.on_solids.displacement,
        std::abs(sliding) / std::max({dragging, least_drag * carried, scales.force_roundoff}));
    const double closed = std::abs(closing) / std::max(carried, scales.force_roundoff);
    Errors errors{std::max(ratio(moved, scales.motion), ratio(closed, gap_scale)),
                  ratio(changes.on_solids.temperature, scales.temperature),
                  ratio(force_change, std::max(force, scales.force_noise)),
                  pressure_error(response, changes),
                  ratio(heat_change, std::max(heat_flow, scales.heat_noise))};
    const double by_motion = errors[displacement] / resisted;
    const double stray = result.peak_force > 0
                             ? std::max(force_change, std::abs(carried_change)) / result.peak_force
                             : by_motion;
    if (!is_loaded)
      errors[reaction] = std::min(errors[reaction], stray);
    if (!result.media[response.medium].is_touching)
      errors[pressure] = std::min(errors[pressure], stray);
    if (!is_heated)
      errors[heat] = std::min(errors[heat], by_motion);
    return errors;
  }

  /// Returns the largest error, and shares each out among the @p parts of the moduli. Their own
  /// sensitivities only decide the shares: they cancel where the ratio of the moduli alone matters.
  double add_sensitivities(const MediumResponse &response, bool is_open, bool is_reported,
                           std::array<double, MediumResponse::n_parts> &parts) const {
    Errors joint = errors_of(response, response.joint);
    for (const Quantity quantity : {reaction, pressure})
      if (!is_reported)
        joint[quantity] = std::min(joint[quantity], joint[displacement] / resisted_when_near);

    // Masses resist any change within one substep, so its forces say little of what the medium does
    // to the motion. The energy that it takes up does.
    const bool has_masses = scales.peak_energy > 0;
    if (has_masses) {
      joint[reaction] = joint[pressure] = 0;
      joint[displacement] =
          std::max(joint[displacement],
                   response.stored_energy / (scales.peak_energy + scales.elastic_work / 2));
    }
    std::array<Errors, MediumResponse::n_parts> own{};
    for (std::size_t part = 0; part < own.size(); ++part)
      if (response.parts[part])
        own[part] = errors_of(response, *response.parts[part]);

    // A closed gap shrinks as γ^(1/m), so m times its sensitivity is left of it. A regularization
    // counts in the pressure even if γ happens to make up for it, unless heat ties the two.
    const double reach = is_open ? 1 : system.medium(response.medium).exponent;
    double largest = 0;
    for (std::size_t k = 0; k < joint.size(); ++k) {
      double sum = 0;
      for (std::size_t part = 0; part < own.size(); ++part) {
        double error = joint[k] * ratio(own[part][k], own[0][k] + own[1][k] + own[2][k]);
        if (part == MediumResponse::stiffness)
          error *= reach;
        else if (k == pressure && is_reported && !has_masses)
          error = std::max(error, std::min(most_by_margin,
                                           bending_reach * (model.thermal ? error : own[part][k])));
        parts[part] = std::max(parts[part], error);
        sum += error;
      }
      largest = std::max(largest, sum);
    }
    return largest;
  }

  /// Work across a gap, against the solids' elastic work, and as a displacement.
  double error_of_work(double amount, const GapWork &work) const {
    const double as_length = ratio(ratio(amount, work.carried), gap_scale);
    return std::min(
        1.0, std::clamp(ratio(amount, scales.elastic_work), as_length, as_length / resisted));
  }

  const ContactSystem &system;
  const Model &model;
  StateScales scales;
  const std::list<MediumResponse> &responses;
  Assessment &result;

  double force = 0, heat_flow = 0; // the largest
  bool is_loaded = false, is_heated = false;

  // For the medium being judged.
  double resisted = 1;
  double gap_scale = 0; // what its gaps and overlaps are held against
};

} // namespace

Assessment assess_media(ContactSystem &system, LinearSolver &solver, const Bodies &solids,
                        const Vector &x, double peak_force, bool is_reported) {
  system.make_tangent_exact(x);
  const StateScales scales = measure_scales(system, solids, x);
  const std::vector<Resultant> resultants = system.resultants(x, system.residual().value);
  const std::list<MediumResponse> responses = find_responses(system, solver, solids, x);

  Assessment result{std::vector<MediumError>(system.space.model.domains.size()), scales.motion,
                    peak_force};
  Assessor assessor(system, scales, responses, result);
  assessor.weigh_loads(resultants);
  assessor.note_given(system.resultants(x, Vector(system.space.partition)));
  for (const MediumResponse &response : responses)
    assessor.judge(response, is_reported);
  return result;
}

} // namespace tertium
