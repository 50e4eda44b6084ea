#include "discretization/interface/gap_radiation.h"

#include "base/text.h"
#include "discretization/interface/gap_sides.h"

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

/// The odd extension of θ³ and θ⁴ keeps the law monotone if an iterate dips below absolute zero.
double cube_of(double temperature) {
  return std::abs(temperature * temperature * temperature);
}

void add_heat_flow(unsigned int row, double flow, double size, Residual &residual) {
  residual.value.local_element(row) += flow;
  residual.magnitude.local_element(row) += std::abs(size);
}

} // namespace

GapRadiation::GapRadiation(const Space &space, const Conditions &conditions) : space(space) {
  const Model &model = space.model;
  const auto add = [&](unsigned int cell, unsigned int q, const GapSides &gap, double volume) {
    const auto &[first, second] = gap.sides;
    if (first.emissivity > 0 && second.emissivity > 0 && first.area > 0 && second.area > 0)
      points.push_back({cell, q, model.stefan_boltzmann * grey_conductance(gap.sides),
                        volume / gap.shape.width, gap.shape.width,
                        std::min(first.area / second.area, second.area / first.area)});
  };
  for (unsigned int medium = 0; medium < model.domains.size() && model.radiates; ++medium) {
    std::optional<DrawnGapSides> drawn;
    if (model.domains[medium].is_medium() && !model.domains[medium].is_meshed)
      drawn.emplace(space, conditions, medium);
    for (unsigned int index = 0; index < space.cells.size(); ++index) {
      const Cell &cell = space.cells[index];
      if (cell.domain == medium && cell.is_meshed()) {
        const GapCell &gap = space.gaps.mesh->cells[cell.gap_cell];
        add(index, 0, sides_of(space, gap), gap.area * gap.depth * gap.height);
      } else if (cell.domain == medium && drawn) {
        const CellPositions positions(space, cell);
        const ShapeTable &table = cell.element->gauss;
        for (unsigned int q = 0; q < table.size(); ++q)
          if (const auto gap = drawn->at(positions.position(table, q)))
            add(index, q, *gap, positions.geometry(table, q).volume);
      }
    }
  }
}

double GapRadiation::steered_slope(const Point &point, double temperature) const {
  const Material &medium = space.model.domains[space.cells[point.cell].domain].material;
  return temperature != 0 || !std::isfinite(medium.solid_conductivity)
             ? 4 * cube_of(temperature)
             : cold_share * medium.solid_conductivity / (point.conductance * point.width);
}

void GapRadiation::assemble(const double *state, unsigned int medium, Residual &residual,
                            TangentMatrix *tangent) const {
  for (const Point &point : points)
    if (const Cell &cell = space.cells[point.cell]; medium != no_index && cell.domain != medium)
      continue;
    else if (cell.is_meshed())
      assemble_meshed(point, state, residual, tangent);
    else
      assemble_drawn(point, state, residual, tangent);
}

void GapRadiation::assemble_meshed(const Point &point, const double *state, Residual &residual,
                                   TangentMatrix *tangent) const {
  const Cell &cell = space.cells[point.cell];
  const unsigned int apex = space.dimension;
  const auto row = [&](unsigned int v) { return space.node(cell, v).dofs[temperature_field]; };
  const auto share = [&](unsigned int v) { return v == apex ? -1.0 : 1.0 / apex; };
  std::array<double, 2> faces{-space.model.absolute_zero, -space.model.absolute_zero};
  for (unsigned int v = 0; v <= apex; ++v)
    faces[v / apex] += std::abs(share(v)) * state[row(v)];
  const double conductance = point.conductance * point.area;
  const double flow = conductance * (cube_of(faces[0]) * faces[0] - cube_of(faces[1]) * faces[1]);
  for (unsigned int v = 0; v <= apex; ++v) {
    add_heat_flow(row(v), share(v) * flow, share(v) * flow, residual);
    for (unsigned int w = 0; w <= apex && tangent != nullptr; ++w)
      tangent->add(row(v), row(w),
                   conductance * share(v) * share(w) * steered_slope(point, faces[w / apex]));
  }
}

void GapRadiation::assemble_drawn(const Point &point, const double *state, Residual &residual,
                                  TangentMatrix *tangent) const {
  const Cell &cell = space.cells[point.cell];
  const ShapeTable &table = cell.element->gauss;
  const unsigned int q = point.gauss_point;
  const Matrix3 inverse = CellPositions(space, cell).geometry(table, q).inverse_jacobian;
  const auto row = [&](unsigned int a) { return space.node(cell, a).dofs[temperature_field]; };
  const auto absolute = [&](unsigned int a) { return state[row(a)] - space.model.absolute_zero; };

  // θ⁴ is interpolated from the nodes, which makes it exact on any cells of a plane gap.
  const auto emitted = [&](unsigned int a) { return cube_of(absolute(a)) * absolute(a); };
  std::array<Vector3, 27> gradients;
  Vector3 flux;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    for (unsigned int j = 0; j < space.dimension; ++j)
      gradients[a] += table.at(q, 1 + j)[a] * inverse[j];
    flux += (emitted(a) - emitted(0)) * gradients[a];
  }
  const double factor = point.conductance * point.width * point.width * point.area;
  for (unsigned int a = 0; a < cell.n_nodes(); ++a) {
    if (!space.owns(row(a)))
      continue;
    const double flow = factor * (flux * gradients[a]);
    add_heat_flow(row(a), flow, flow, residual);
    for (unsigned int b = 0; b < cell.n_nodes() && tangent != nullptr; ++b)
      tangent->add(row(a), row(b),
                   factor * (gradients[a] * gradients[b]) * steered_slope(point, absolute(b)));
  }
}

std::vector<std::string> GapRadiation::describe_wide_gaps() const {
  const Model &model = space.model;
  std::vector<std::string> sentences;
  for (unsigned int medium = 0; medium < model.domains.size() && model.radiates; ++medium) {
    enum Sum { area, widths, squares, ratios, section, n_sums };
    std::vector<double> sums(n_sums);
    for (const Point &point : points)
      if (const Cell &cell = space.cells[point.cell]; cell.owned && cell.domain == medium) {
        const GapCell *meshed = cell.is_meshed() ? &space.gaps.mesh->cells[cell.gap_cell] : nullptr;
        const double width = meshed != nullptr ? std::max(0.0, meshed->meshed.gap) : point.width;
        sums[area] += point.area;
        sums[widths] += point.area * width;
        sums[squares] += point.area * width * width;
        sums[ratios] += point.area * point.area_ratio;
        sums[section] +=
            meshed != nullptr
                ? meshed->area
                : point.area /
                      CellPositions(space, cell).depth(cell.element->gauss, point.gauss_point);
      }
    dealii::Utilities::MPI::sum(sums, space.communicator, sums);
    if (sums[area] == 0)
      continue;
    const double width = sums[widths] / sums[area];
    const double breadth = std::pow(sums[section], 1.0 / (space.dimension - 1));
    const bool is_concentric =
        sums[squares] / sums[area] < (1 + even_gap * even_gap) * width * width &&
        sums[ratios] / sums[area] < 1 - curved_areas;
    if (width > wide_gap * breadth && !is_concentric)
      sentences.push_back(formatted(
          "The gap of %s is too wide for its radiation to be exact: %.3g, between faces %.3g "
          "across. Each place radiates only to the one opposite, and nothing leaves sideways. That "
          "is right only if the sides are planes of symmetry.",
          model.domains[medium].title(), width, breadth));
  }
  return sentences;
}

} // namespace tertium
