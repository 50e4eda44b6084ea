#include "contact/radiation/radiation.h"

#include "base/parallel/collective.h"
#include "base/text.h"

namespace tertium {
namespace {

/// Plates that are this share of their width apart lose about as much of their radiation sideways.
constexpr double wide_gap = 0.1;

/// Faces are concentric if their gap varies by less than the first share, and their areas differ by
/// more than the second.
constexpr double even_gap = 0.05;
constexpr double curved_areas = 0.02;

/// At absolute zero, the tangent conducts with this share of the solids' conductivity.
constexpr double cold_share = 1e-3;

/// The network of two grey faces, the smaller of which sees only the larger.
double grey_conductance(const std::array<GapSide, 2> &sides) {
  double resistance = 1 / std::min(sides[0].area, sides[1].area);
  for (const GapSide &side : sides)
    resistance += (1 - side.emissivity) / (side.emissivity * side.area);
  return 1 / resistance;
}

} // namespace

void Radiation::add(Exchange exchange, const GapSides &gap) {
  const auto &[first, second] = gap.sides;
  if (!(first.emissivity > 0 && second.emissivity > 0 && first.area > 0 && second.area > 0))
    return;
  exchange.conductance = space.model.stefan_boltzmann * grey_conductance(gap.sides);
  exchange.width = gap.shape.width;
  exchange.area_ratio = std::min(first.area / second.area, second.area / first.area);
  exchanges.push_back(exchange);
}

double Radiation::emitted(double temperature) const {
  // The odd extension keeps the law monotone if an iterate dips below absolute zero.
  const double absolute = temperature - space.model.absolute_zero;
  return std::abs(absolute * absolute * absolute) * absolute;
}

double Radiation::steered_slope(const Exchange &exchange, double temperature) const {
  const double absolute = temperature - space.model.absolute_zero;
  const double conductivity = medium.domain.material.solid_conductivity;
  return absolute != 0 || !std::isfinite(conductivity)
             ? 4 * std::abs(absolute * absolute * absolute)
             : cold_share * conductivity / (exchange.conductance * exchange.width);
}

std::string Radiation::describe_wide_gap() const {
  double area = 0, widths = 0, squares = 0, ratios = 0, section = 0;
  for (const Exchange &exchange : exchanges)
    if (exchange.is_owned) {
      area += exchange.area;
      widths += exchange.area * exchange.true_width;
      squares += exchange.area * exchange.true_width * exchange.true_width;
      ratios += exchange.area * exchange.area_ratio;
      section += exchange.section;
    }
  sum_over_ranks(space.communicator, area, widths, squares, ratios, section);
  if (area == 0)
    return "";
  const double width = widths / area;
  const double breadth = std::pow(section, 1.0 / (space.dimension - 1));
  const bool is_concentric = squares / area < (1 + even_gap * even_gap) * width * width &&
                             ratios / area < 1 - curved_areas;
  if (width <= wide_gap * breadth || is_concentric)
    return "";
  return formatted(
      "The gap of %s is too wide for its radiation to be exact: %.3g, between faces %.3g "
      "across. Each place radiates only to the one opposite, and nothing leaves sideways. That "
      "is right only if the sides are planes of symmetry.",
      medium.domain.title(), width, breadth);
}

} // namespace tertium
