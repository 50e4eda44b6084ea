#include "discretization/between/slacks.h"

#include <boost/math/tools/roots.hpp>

namespace tertium {
namespace {

/// Force and gap are traded at this share of the stiffness of one cell of the softest solid. With
/// more, the error of second order in a gap would open a light contact.
constexpr double trading_share = 0.05;

/// A cell follows its ties if that leaves its width within this factor of the wanted one.
constexpr double slack_margin = 2;

/// A cell that opens is given no more than this J, where it is soft enough; none gets less than the
/// second value.
constexpr double widest_slack = 0.5;
constexpr double narrowest_slack = 1e-13;

/// The pressure of a law that is squeezed to @p jacobian, and its derivative by that.
std::pair<double, double> squeezed(const Material &medium, double jacobian) {
  Matrix3 F = identity_matrix();
  F[1][1] = jacobian;
  SolidResponse response;
  medium.law->respond(F, medium.reference_temperature, response);
  return {-response.stress[1][1], -response.tangent[1][1][1][1]};
}

} // namespace

SlackPlanner::SlackPlanner(const Space &space, const QuadraturePoints &points,
                           const Steering &steering)
    : space(space), points(points), steering(steering), kernel(space) {}

Slacks SlackPlanner::plan(const double *state, const double *step,
                          const std::vector<double> &law_scales) {
  Slacks slacks{Vector(space.partition)};
  moved_points.clear();
  for (unsigned int index = 0; index < space.cells.size(); ++index) {
    const Cell &cell = space.cells[index];
    if (!cell.is_meshed())
      continue;
    const GapCell &gap = space.gaps.mesh->cells[cell.gap_cell];
    const Material &medium = space.model.domains[cell.domain].material;
    const std::size_t point = points.first_medium_point(index);
    kernel.reinit(cell, points.rule(cell), points.geometry(index), false);
    kernel.interpolate(state);
    const Matrix3 F = identity_matrix() + kernel.displacement_gradient(0);
    kernel.interpolate(step);
    const Matrix3 change = kernel.displacement_gradient(0);
    const double J = determinant(F);
    const double reached = determinant(F + change);
    if (J > widest_slack && reached > widest_slack)
      continue;

    // The wanted J has the same sum of pressure and traded gap as the linear model.
    const auto [pressure, slope] = squeezed(medium, J);
    const double predicted = steering.domains[cell.domain].law_scale *
                             (pressure + steering.points[point].tangent_weight * slope *
                                             scalar_product(cofactor_of(F), change));
    const double trade = trading_share * space.model.softest_modulus * gap.height / gap.size;
    const auto excess = [&](double log_J) {
      const double trial = std::exp(log_J);
      return law_scales[cell.domain] * squeezed(medium, trial).first - predicted -
             trade * (trial - reached);
    };
    const double widest = std::max(widest_slack, reached);
    if (reached > 0 && excess(std::log(reached / slack_margin)) > 0 &&
        (slack_margin * reached > widest || excess(std::log(reached * slack_margin)) < 0))
      continue;
    double wanted = excess(std::log(widest)) >= 0 ? widest : narrowest_slack;
    if (wanted < widest && excess(std::log(narrowest_slack)) > 0) {
      const auto [low, high] =
          boost::math::tools::bisect(excess, std::log(narrowest_slack), std::log(widest),
                                     [](double a, double b) { return std::abs(a - b) < 0.01; });
      wanted = std::exp((low + high) / 2);
    }

    const Vector3 area = cofactor_of(F + change) * gap.meshed.normal;
    const Vector3 move = (wanted - reached) * gap.height / area.norm_square() * area;
    for (unsigned int i = 0; i < space.dimension; ++i)
      slacks.moves.local_element(space.dof(space.node(cell, space.dimension), i)) = move[i];
    moved_points.push_back(point);
    slacks.softness = std::min(
        slacks.softness, trade / trading_share /
                             std::abs(law_scales[cell.domain] * squeezed(medium, wanted).second));
  }
  slacks.count = dealii::Utilities::MPI::sum(moved_points.size(), space.communicator);
  slacks.softness = dealii::Utilities::MPI::min(slacks.softness, space.communicator);
  return slacks;
}

} // namespace tertium
