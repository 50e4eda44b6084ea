#include "discretization/well_posedness.h"

namespace tertium {
namespace {

/// How many things fix the level of each body's temperature.
std::vector<double> count_thermal_anchors(const Space &space, const Conditions &conditions,
                                          const Bodies &bodies) {
  const Model &model = space.model;
  std::vector<double> anchors(bodies.all.size());
  for (const Cell &cell : space.cells)
    if (model.transient && model.domains[cell.domain].material.volumetric_heat_capacity > 0)
      ++anchors[bodies.of_cell[cell.source_cell]];
  for (const Conditions::Prescription &entry : conditions.prescriptions)
    if (entry.component == space.dimension)
      ++anchors[bodies.of_node[entry.node]];
  for (unsigned int index = 0; index < model.boundaries.size(); ++index)
    if (model.boundaries[index].convection || model.boundaries[index].emissivity > 0)
      for (const unsigned int face : conditions.selections[index].faces)
        ++anchors[bodies.of_cell[space.cells[space.faces[face].cell].source_cell]];
  dealii::Utilities::MPI::sum(anchors, space.communicator, anchors);
  return anchors;
}

} // namespace

void check_well_posed(const Space &space, const Conditions &conditions) {
  const Model &model = space.model;
  const Bodies bodies(space, conditions, Bodies::JoinedBy::all_cells);
  const std::vector<double> anchors = count_thermal_anchors(space, conditions, bodies);
  for (std::size_t index = 0; index < bodies.all.size(); ++index) {
    const Bodies::Body &body = bodies.all[index];
    const Domain &domain = model.domains[body.domain];
    const std::string subject = bodies.all.size() == 1
                                    ? "The model"
                                    : "The separate part of '" + domain.name + "' at " +
                                          point_text(body.origin, space.dimension);
    if (!body.free_motions.empty())
      throw InputError(domain.where, subject +
                                         " is free to move as a rigid body: " + body.free_motions +
                                         ". Prescribe enough displacements in Boundary sections "
                                         "to hold it.");
    if (model.thermal && anchors[index] == 0)
      throw InputError(domain.where, subject + " has no steady temperature, since nothing fixes "
                                               "its level. Give a Boundary a Temperature, a "
                                               "Convection coefficient or an Emissivity.");
  }
}

std::vector<std::string> describe_loose_parts(const Model &model, const Bodies &solids) {
  std::vector<std::string> sentences;
  for (const Bodies::Body &body : solids.all)
    if (!body.free_motions.empty())
      sentences.push_back(
          "Only the medium holds the part of Solid '" + model.domains[body.domain].name + "' at " +
          point_text(body.origin, model.dimension()) + " against " + body.free_motions +
          ". There is no friction, so support it wherever no contact presses on it.");
  return sentences;
}

} // namespace tertium
