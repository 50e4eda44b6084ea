#include "contact/estimate/state_scales.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

// What is left of a value after roundoff, and after Newton's method, with a margin.
constexpr double roundoff_share = 1e-14;
constexpr double unconverged_share = 1e-6;

/// Parts that move by less than this share of the model's size count as resting.
constexpr double least_motion = 1e-10;

/// No solid stretches to this many times the model's size and the supports' motion. It may fly so
/// far.
constexpr double greatest_travel = 20;

double motion_of_supports(const ContactSystem &system, const Vector &x) {
  const Space &space = system.space;
  double motion = 0;
  for (unsigned int row = 0; row < space.owned_ranges[displacement_field].end; ++row)
    if (system.conditions.is_held(row))
      motion = std::max(motion, std::abs(x.local_element(row)));
  return dealii::Utilities::MPI::max(motion, space.communicator);
}

/// The same without what the solution decides, such as the travel of a platen under a force.
double prescribed_motion(const ContactSystem &system, const Vector &x) {
  Vector given = system.layout().ties.reduced(x);
  for (unsigned int row = 0; row < given.locally_owned_size(); ++row)
    given.local_element(row) *= system.conditions.is_prescribed[row] ? 1 : 0;
  return motion_of_supports(system, given);
}

} // namespace

LargestValues largest_on_solids(const Space &space, const Bodies &solids, const Vector &field) {
  std::vector<double> largest(2);
  std::vector<double> squares(2);
  for (std::size_t index = 0; index < space.nodes.size(); ++index)
    if (const Node &node = space.nodes[index];
        solids.of_node[index] != no_index && space.owns(node)) {
      largest[0] = std::max(largest[0], vector_at(space, node, field).norm());
      const double temperature = field.local_element(node.dofs[temperature_field]);
      largest[1] = std::max(largest[1], std::abs(temperature));
      squares[0] += temperature * temperature;
      ++squares[1];
    }
  dealii::Utilities::MPI::max(largest, space.communicator, largest);
  dealii::Utilities::MPI::sum(squares, space.communicator, squares);
  return {largest[0], std::min(largest[1], 2 * std::sqrt(squares[0] / squares[1]))};
}

double largest_motion(const ContactSystem &system, const Bodies &solids, const Vector &x) {
  const Space &space = system.space;
  return std::max({largest_on_solids(space, solids, x).displacement, motion_of_supports(system, x),
                   least_motion * space.model.extent});
}

StateScales measure_scales(ContactSystem &system, const Bodies &solids, const Vector &x) {
  namespace mpi = dealii::Utilities::MPI;
  const Space &space = system.space;
  const Model &model = space.model;
  const LargestValues largest = largest_on_solids(space, solids, x);
  StateScales scales{system.stresses.measure(x)};
  scales.motion = largest_motion(system, solids, x);
  for (const BodyTerm *term : system.body_terms)
    scales.peak_energy += term->peak_energy();
  scales.is_torn_off =
      scales.peak_energy == 0 &&
      scales.motion > greatest_travel * (model.extent + prescribed_motion(system, x));

  const double area = model.typical_area();
  double imbalance = 0;
  for (unsigned int row = 0; row < space.owned_ranges[displacement_field].end; ++row)
    if (!system.conditions.is_prescribed[row])
      imbalance += std::abs(system.residual().value.local_element(row));
  scales.force_roundoff = roundoff_share * model.stiffest_modulus() * area;
  scales.force_noise = scales.force_roundoff + mpi::sum(imbalance, space.communicator) +
                       unconverged_share * scales.elastic_work / scales.motion;
  scales.temperature =
      std::max({system.layout().diffusive_spread(x), unconverged_share * largest.temperature,
                system.expected_warming()});
  if (const double k = model.domains.front().material.solid_conductivity; std::isfinite(k))
    scales.heat_noise = unconverged_share * k * scales.temperature * area / model.extent;
  return scales;
}

} // namespace tertium
