#include "discretization/constraints/well_posedness.h"

namespace tertium {
namespace {

/// Adds the heat capacities and heat losses, which fix the level of the temperature.
void add_thermal_springs(const Space &space, const Conditions &conditions,
                         std::vector<Spring> &springs) {
  const Model &model = space.model;
  const unsigned int warming = count_rigid_motions(space.dimension);
  dealii::FullMatrix<double> stiffness(warming + 1, warming + 1);
  stiffness(warming, warming) = 1;
  const auto add = [&](const Cell &cell) {
    springs.push_back({space.node_index(cell, 0), 1, stiffness});
  };
  for (const Cell &cell : space.cells)
    if (const Material &material = model.domains[cell.domain].material;
        (model.transient && material.stores_heat()) || !material.conducts)
      add(cell);
  for (unsigned int index = 0; index < model.boundaries.size(); ++index)
    if (model.boundaries[index].convection || model.boundaries[index].emissivity > 0)
      for (const unsigned int face : conditions.selections[index].faces)
        add(space.cells[space.faces[face].cell]);
}

} // namespace

std::vector<Spring> hoop_springs(const Space &space) {
  constexpr unsigned int radial_mode = 0, turning_mode = 2;
  const unsigned int n_modes = count_rigid_motions(2) + 1;
  dealii::FullMatrix<double> stiffness(n_modes, n_modes);
  stiffness(radial_mode, radial_mode) = stiffness(turning_mode, turning_mode) = 1;
  std::vector<Spring> springs;
  for (const Face &face : space.faces)
    if (const Cell &cell = space.cells[face.cell]; cell.owned && space.model.is_axisymmetric())
      springs.push_back({space.node_index(cell, 0), space.model.extent, stiffness});
  return springs;
}

std::vector<Spring> mass_springs(const Space &space) {
  const unsigned int n_motions = count_rigid_motions(space.dimension);
  dealii::FullMatrix<double> stiffness(n_motions + 1, n_motions + 1);
  for (unsigned int mode = 0; mode < n_motions; ++mode)
    stiffness(mode, mode) = 1;
  std::vector<Spring> springs;
  std::set<unsigned int> pieces;
  for (const Cell &cell : space.cells)
    if (space.model.has_inertia && cell.owned && space.model.is_solid(cell.piece) &&
        pieces.insert(cell.piece).second)
      springs.push_back({space.node_index(cell, 0), space.model.extent, stiffness});
  return springs;
}

void check_well_posed(const Space &space, const Conditions &conditions, std::vector<Spring> springs,
                      const Joints &joints) {
  const Model &model = space.model;
  add_thermal_springs(space, conditions, springs);
  const Bodies bodies(space, conditions, springs, Bodies::JoinedBy::all_cells, joints);
  for (std::size_t index = 0; index < bodies.all.size(); ++index) {
    const Bodies::Body &body = bodies.all[index];
    const Domain &domain = model.domains[model.piece_domains[body.piece]];
    const std::string subject =
        bodies.all.size() == 1 ? "The model" : "On its own, " + bodies.describe(index);
    if (model.mechanical && !body.free_motions.empty())
      throw InputError(
          domain.where,
          subject + " is free to move as a rigid body: " + body.free_motions +
              ". Prescribe enough displacements in Boundary sections "
              "to hold it" +
              (bodies.all.size() > 1 && joints.empty()
                   ? ", or let it touch the others by a Third medium with 'Between = all'."
                   : "."));
    if (model.thermal && body.has_free_temperature)
      throw InputError(domain.where, subject + " has no steady temperature, since nothing fixes "
                                               "its level. Give a Boundary a Temperature, a "
                                               "Convection coefficient or an Emissivity.");
  }
}

std::vector<std::string> describe_loose_parts(const Model &model, const Bodies &solids) {
  std::vector<std::string> sentences;
  for (unsigned int index = 0; index < solids.all.size(); ++index)
    if (const Bodies::Body &body = solids.all[index];
        model.mechanical && !body.free_motions.empty())
      sentences.push_back(
          "Only the medium holds " + solids.describe(index) + " against " + body.free_motions +
          (model.has_friction()
               ? ". Friction holds it only while a contact presses on it."
               : ". There is no friction, so support it wherever no contact presses on it."));
  return sentences;
}

} // namespace tertium
