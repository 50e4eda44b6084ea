#include "model/reading/inertia_keys.h"

#include <bitset>

namespace tertium {
namespace {

/// For each piece of the mesh, whether boundaries give all of its displacements at all times.
std::vector<bool> find_guided_pieces(const Model &model) {
  std::vector<std::bitset<3>> given(model.outline.pieces.size());
  for (const Boundary &boundary : model.boundaries) {
    const Attachment &pivot = boundary.attachment;
    const bool is_guided_tool =
        pivot.kind == Attachment::rigid && pivot.rotation[2] &&
        (model.dimension() == 2 || (pivot.rotation[0] && pivot.rotation[1]));
    std::bitset<3> own;
    for (unsigned int i = 0; i < model.dimension(); ++i)
      own[i] = boundary.prescribed[i] || (is_guided_tool && pivot.displacement[i]);
    if (!boundary.filter && boundary.during.steps.empty())
      for (const unsigned int region : boundary.regions)
        for (const unsigned int piece : model.outline.regions[region].pieces)
          given[piece] |= own;
  }
  std::vector<bool> is_guided(given.size());
  for (std::size_t piece = 0; piece < given.size(); ++piece)
    is_guided[piece] = given[piece].count() == model.dimension();
  return is_guided;
}

} // namespace

void InertiaKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Initial velocity", velocity,
                    "At the start of the first load step with Inertia: a formula for each "
                    "direction, separated by commas or semicolons.",
                    formula_list());
  prm.add_parameter("Mass damping", solid.mass_damping,
                    "Rayleigh's α, per unit of time. It brakes free flight too.",
                    dealii::Patterns::Double(0));
  prm.add_parameter("Stiffness damping", solid.stiffness_damping,
                    "Rayleigh's β, a time. A vibration with the angular frequency ω has the "
                    "damping ratio α/(2ω) + βω/2.",
                    dealii::Patterns::Double(0));
}

void InertiaKeys::finish_parameters() {
  if (!velocity.empty())
    parse_loads("Initial velocity", velocity, {"x", "y", "z"}, solid.initial_velocity.data(),
                dimension);
}

void check_densities(const Model &model) {
  if (!model.is_dynamic)
    return;
  const std::vector<bool> is_guided = find_guided_pieces(model);
  for (unsigned int piece = 0; piece < is_guided.size(); ++piece)
    if (const Domain &domain = model.domains[model.piece_domains[piece]];
        !domain.is_medium() && domain.material.density == 0 && !is_guided[piece])
      throw InputError(domain.where, domain.title() + " needs a 'Density' for 'Inertia'.");
}

} // namespace tertium
