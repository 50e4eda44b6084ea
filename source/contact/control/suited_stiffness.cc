#include "contact/control/suited_stiffness.h"

#include "base/parallel/collective.h"

namespace tertium {
namespace {

/// A suited γ leaves a gap of this times the contact tolerance times the dent in a half-space, or
/// times the second share of all that the parts give.
constexpr double gap_share = 0.1;
constexpr double bending_share = 0.3;

/// These keep it clear of roundoff, and of the law's soft part.
constexpr double least_strain = 1e-8;
constexpr double least_suited_jacobian = 1e-10;
constexpr double greatest_suited_jacobian = 0.1;

} // namespace

std::optional<double> suited_stiffness(const MeshedMedium &medium, const Vector &x,
                                       double elastic_work) {
  const Space &space = medium.system.space;
  const std::vector<double> pressures = medium.closing_pressures(x);
  double force = 0;
  double squares = 0;
  double net_force = 0;
  for (std::size_t k = 0; k < pressures.size(); ++k) {
    const double area = medium.points()[k].cell.area;
    force += area * pressures[k];
    squares += area * pressures[k] * pressures[k];
    net_force += medium.state_of(k).force;
  }
  sum_over_ranks(space.communicator, force, squares, net_force);
  if (!(squares > 0))
    return std::nullopt;
  const Model &model = space.model;
  const double strain = std::max(squares / force / model.softest_modulus, least_strain);
  const double width = std::pow(force * force / squares, 1.0 / (space.dimension - 1));
  const double range = medium.mesher.medium(medium.index).least_height;
  const double bending = net_force > 0 ? std::min(elastic_work / net_force, model.extent) : 0;
  const double give = std::max(strain * width, bending_share * bending);
  const double jacobian = std::clamp(gap_share * model.contact_tolerance * give / range,
                                     least_suited_jacobian, greatest_suited_jacobian);
  const Material &material = medium.domain.material;
  const GapLaw law{material, 1 / material.moduli.shear, range, material.reference_temperature};
  return strain * model.softest_modulus / law.tangent_at(jacobian * range).pressure;
}

} // namespace tertium
