#include "contact/control/medium_verdict.h"

#include "base/parallel/collective.h"
#include "base/text.h"
#include "contact/estimate/state_scales.h"
#include "contact/gap/gap_solids.h"
#include "contact/medium/medium_surface.h"
#include "contact/mortar/medium_pairing.h"

namespace tertium {
namespace {

/// With chosen moduli, a state with a greater error is no result.
constexpr double greatest_error = 0.1;

std::string place_text(const Model &model, const Point3 &place) {
  return point_text(place, model.dimension()) + " of the undeformed mesh";
}

/// The pieces of the mesh with faces that a medium names which is now off. Collective.
std::set<unsigned int> pieces_of_suspended_faces(const Space &space) {
  std::set<unsigned int> groups, pieces;
  for (const Domain &domain : space.model.domains)
    for (const auto &[first, second] : domain.face_pairs)
      if (space.model.is_suspended(domain))
        groups.insert({first, second});
  for (const Face &face : space.faces)
    for (const unsigned int group : face.groups)
      if (groups.count(group) > 0)
        pieces.insert(space.cells[face.cell].piece);
  return united(space.communicator, pieces);
}

} // namespace

std::string explain_overlap(const Model &model, const Domain &domain, const Overlap &overlap) {
  const char *remedy =
      !domain.lobatto ? "Set 'Quadrature = lobatto', or use smaller cells there."
      : domain.chose_regularization()
          ? "Draw the medium wider than the contact, with fewer layers and smaller cells along it."
          : "Leave out its Coupling modulus and Gradient modulus or raise them, or draw it wider.";
  return formatted("Its surfaces overlap by %.3g at %s. %s", overlap.depth,
                   place_text(model, overlap.place), remedy);
}

std::string moduli_text(const MediumModuli &moduli) {
  if (moduli.regularization.coupling == 0)
    return formatted("Stiffness = %.6g", moduli.stiffness);
  return formatted("Stiffness = %.6g, Coupling modulus = %.6g, Gradient modulus = %.6g",
                   moduli.stiffness, moduli.regularization.coupling,
                   moduli.regularization.gradient);
}

std::string explain_error(const Model &model, unsigned int medium, const MediumError &error) {
  const Domain &domain = model.domains[medium];
  const double largest = std::max({error.from_stiffness, error.from_chosen_regularization,
                                   error.from_set_regularization, error.from_locking,
                                   error.from_overlap, error.from_meshing, error.from_penetration});
  if (largest == error.from_overlap)
    return explain_overlap(model, domain, error.overlap);
  const std::string place = place_text(model, error.place);
  if (largest == error.from_penetration)
    return "The faces are so coarse that they cut into each other, most of all at " + place +
           ". Use smaller cells there.";
  if (largest == error.from_meshing)
    return "The surfaces slide on with each meshing, most of all at " + place +
           ". Support the parts that only the medium holds, or use smaller cells there.";
  if (largest == error.from_locking)
    return "It is locked at " + place +
           ": its cells are sheared flat and hold the surfaces apart, however soft it is. Leave "
           "it out of the mesh and use 'Between', which allows any sliding.";

  const bool is_stiffness = largest == error.from_stiffness;
  const std::string cause = !is_stiffness ? "It drags on the surfaces and resists their bending"
                            : error.is_touching && error.least_jacobian < 0.1
                                ? "It keeps a closed gap too wide"
                                : "It carries force across an open gap";
  const std::string remedy =
      is_stiffness && !domain.chose_stiffness ? "Leave out its Stiffness, or lower it."
      : largest == error.from_set_regularization
          ? "Leave out its Coupling modulus and Gradient modulus, or lower them."
      : domain.is_meshed
          ? "No softer medium could be solved. Support the parts that only it holds."
          : "No softer medium could be solved. Shorten any sliding, keep the medium's free edges "
            "away from the contact, and support the parts that only it holds.";
  return cause + ", most of all at " + place + ". " + remedy;
}

bool is_beyond_bearing(const Model &model, unsigned int medium, const MediumError &error) {
  return (model.domains[medium].chose_stiffness
              ? error.total - error.from_set_regularization
              : error.from_meshing) > std::max(greatest_error, model.contact_tolerance);
}

std::string refuse_unless_result(const ContactSystem &system, const Vector &x, double time,
                                 const Assessment &assessment) {
  const Model &model = system.space.model;
  const std::string opening = formatted("There is no result at t = %.6g. ", time);
  std::vector<unsigned int> tied_faces;
  if (system.meshed) {
    const SkinPart &home = *system.meshed->skin->home;
    const GapMesh::Faces covered = system.meshed->mesh->faces_on(home);
    for (const MeshedMedium &medium : system.meshed->all)
      for (const unsigned int face : faces_under(home, system.space, covered, medium.index))
        tied_faces.push_back(face);
  }
  const MediumPairing now(model), ever(model, MediumPairing::of_any_load_step);
  const std::set<unsigned int> let_go = pieces_of_suspended_faces(system.space);
  const auto is_suspended = [&](unsigned int piece, unsigned int other) {
    return now.between(piece, other) == no_index &&
           (ever.between(piece, other) != no_index ||
            (let_go.count(piece) > 0 && let_go.count(other) > 0));
  };
  const Overlap of_solids = find_solid_overlap(system.space, system.conditions,
                                               WithGhosts(x).values(), tied_faces, is_suspended);
  for (unsigned int index = 0; index < model.domains.size(); ++index)
    if (const Overlap &overlap = assessment.media[index].overlap;
        overlap.passes_through(assessment.motion))
      throw RunError(opening + "Third medium " + in_quotes(model.domains[index].name) +
                     " does not keep the parts apart. " +
                     explain_overlap(model, model.domains[index], overlap));
  const bool do_pass = of_solids.passes_through(assessment.motion);
  if (do_pass && !model.allows_overlap)
    throw RunError(
        opening +
        formatted(
            "The solids pass through each other by %.3g at %s, where no "
            "medium stops them. Check that the loads can be reached, "
            "and that all parts which meet are under 'Between', or have medium drawn between them.",
            of_solids.depth, place_text(model, of_solids.place)));

  for (unsigned int index = 0; index < model.domains.size(); ++index) {
    const MediumError &error = assessment.media[index];
    if (is_beyond_bearing(model, index, error))
      throw RunError(opening +
                     formatted("Third medium %s causes an error of about %s. ",
                               in_quotes(model.domains[index].name), percentage(error.total)) +
                     explain_error(model, index, error));
  }
  return do_pass ? formatted(
                       "At t = %.6g the solids overlap by %.3g at %s, where no medium joins them.",
                       time, of_solids.depth, place_text(model, of_solids.place))
                 : "";
}

bool has_passed_through(const ContactSystem &system, const Bodies &solids, const Vector &x) {
  const double motion = largest_motion(system, solids, x);
  const WithGhosts state(x);
  return std::any_of(system.media.begin(), system.media.end(), [&](const auto &entry) {
    const Medium &medium = *entry.second;
    return !medium.domain.is_meshed && medium.surface(x)->overlap.passes_through(motion);
  });
}

std::string explain_leap(const ContactSystem &system, const Bodies &solids, const Vector &start,
                         const Vector &x) {
  const double motion = largest_motion(system, solids, x);
  const WithGhosts earlier(start), state(x);
  for (const auto &[index, medium] : system.media) {
    if (medium->domain.is_meshed)
      continue;
    const Overlap leap =
        find_leap(system.space, system.conditions, index, earlier.values(), state.values());
    if (leap.passes_through(motion))
      return medium->domain.title() + " lets the parts pass each other. " +
             explain_overlap(system.space.model, medium->domain, leap);
  }
  return "";
}

} // namespace tertium
