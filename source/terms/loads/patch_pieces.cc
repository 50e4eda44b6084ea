#include "terms/loads/patch_pieces.h"

#include <algorithm>
#include <cmath>

namespace tertium {
namespace {

constexpr std::array<unsigned int, 4> net_strides{1, 3, 9, 27};

/// What is known of a load on one piece. Both are integrals over it.
struct PieceEstimate {
  double size, error;
};

PieceEstimate estimate_on(const PatchPiece &piece, const LoadAt &load, double mean_size) {
  constexpr double allowed_steepness = 2;
  const Expression &formula = load.load->expression;

  // The centre is too often a pole.
  const Point3 point = piece.position({0.47, 0.52, 0.49});
  const double sample = formula({point[0], point[1], point[2], load.time});
  const double size = std::isfinite(sample) ? std::abs(sample) : 0;
  const double roughness =
      bounds_of(formula).over(piece.box(load.time), allowed_steepness).roughness;
  return {size * piece.share(),
          (std::isfinite(roughness) ? roughness : size + mean_size) * piece.share()};
}

/// The direction in which halving lowers the error most, or else the longest that the load sees.
unsigned int direction_to_halve(const PatchPiece &piece, double error, const LoadAt &load,
                                double mean_size) {
  constexpr double clear_gain = 0.6;
  const auto variables = bounds_of(load.load->expression).over(piece.box(load.time)).variables;
  std::array<double, 3> errors{}, reaches{};
  for (unsigned int direction = 0; direction < piece.dimension; ++direction) {
    reaches[direction] = piece.reach(direction, variables);
    for (const PatchPiece &half : piece.halves(direction))
      errors[direction] += estimate_on(half, load, mean_size).error;
  }
  const auto *least = std::min_element(errors.begin(), errors.begin() + piece.dimension);
  return *least < clear_gain * error
             ? least - errors.begin()
             : std::max_element(reaches.begin(), reaches.end()) - reaches.begin();
}

} // namespace

template <typename Points, typename Visit>
void PatchPiece::for_each_line(Points &points, unsigned int direction, const Visit &visit) const {
  const unsigned int stride = net_strides[direction];
  for (unsigned int block = 0; block < net_strides[dimension]; block += 3 * stride)
    for (unsigned int k = block; k < block + stride; ++k)
      visit(points[k], points[k + stride], points[k + 2 * stride]);
}

PatchPiece::PatchPiece(unsigned int dimension, const Net &positions)
    : dimension(dimension), net(positions) {
  for (unsigned int direction = 0; direction < dimension; ++direction)
    for_each_line(net, direction, [this](Point3 &first, Point3 &middle, Point3 &last) {
      middle += middle - (first + last) / 2;
      roundoff = std::max(roundoff, 1e-13 * middle.norm());
    });
}

std::array<PatchPiece, 2> PatchPiece::halves(unsigned int direction) const {
  std::array<PatchPiece, 2> both{*this, *this};
  for_each_line(both[0].net, direction, [](Point3 &first, Point3 &middle, Point3 &last) {
    last = (first + 2 * middle + last) / 4;
    middle = (first + middle) / 2;
  });
  for_each_line(both[1].net, direction, [](Point3 &first, Point3 &middle, Point3 &last) {
    first = (first + 2 * middle + last) / 4;
    middle = (middle + last) / 2;
  });
  both[0].sides[direction] = both[1].sides[direction] = sides[direction] / 2;
  both[1].corner[direction] += sides[direction] / 2;
  return both;
}

Point3 PatchPiece::position(const Point3 &own) const {
  Net points = net;
  for (unsigned int direction = dimension; direction-- > 0;) {
    const unsigned int stride = net_strides[direction];
    const double s = own[direction];
    for (unsigned int k = 0; k < stride; ++k)
      points[k] += s * (2 * (1 - s) * (points[k + stride] - points[k]) +
                        s * (points[k + 2 * stride] - points[k]));
  }
  return points[0];
}

FormulaBounds::Box PatchPiece::box(double time) const {
  FormulaBounds::Box result{0.0, 0.0, 0.0, time};
  for (unsigned int i = 0; i < 3; ++i) {
    double low = net[0][i], high = low;
    for (unsigned int k = 1; k < net_strides[dimension]; ++k) {
      low = std::min(low, net[k][i]);
      high = std::max(high, net[k][i]);
    }
    result[i] = high - low > 3 * roundoff ? Interval(low + roundoff, high - roundoff)
                                          : Interval((low + high) / 2);
  }
  return result;
}

double PatchPiece::reach(unsigned int direction, const FormulaBounds::Variables &variables) const {
  double longest = 0;
  for_each_line(net, direction, [&](const Point3 &first, const Point3 &middle, const Point3 &last) {
    for (unsigned int i = 0; i < 3; ++i)
      if (variables[i])
        longest = std::max(longest, std::abs(middle[i] - first[i]) + std::abs(last[i] - middle[i]));
  });
  return longest;
}

Resolution resolve_load(const LoadAt &load, double mean_size, std::vector<PatchPiece> &pieces) {
  // Along a slanted or curved jump the bounds add up to far more than the errors, whose signs vary.
  constexpr std::size_t many_pieces = 96;
  constexpr std::size_t most_pieces = 2048;
  const double allowed_doubt = pieces.front().dimension == 3 ? 1e-2 : 2e-3;

  std::vector<PieceEstimate> estimates;
  for (const PatchPiece &piece : pieces)
    estimates.push_back(estimate_on(piece, load, mean_size));
  for (;;) {
    double size = 0, error = 0, squares = 0;
    std::size_t worst = 0;
    for (std::size_t k = 0; k < estimates.size(); ++k) {
      size += estimates[k].size;
      error += estimates[k].error;
      squares += estimates[k].error * estimates[k].error;
      worst = estimates[k].error > estimates[worst].error ? k : worst;
    }
    const double doubt = std::sqrt(squares);
    if (error <= load_integral_tolerance * (size + mean_size) || pieces.size() >= most_pieces ||
        (pieces.size() >= many_pieces && doubt <= allowed_doubt * (size + mean_size)))
      return {size, doubt};

    const auto [first, second] = pieces[worst].halves(
        direction_to_halve(pieces[worst], estimates[worst].error, load, mean_size));
    pieces[worst] = first;
    estimates[worst] = estimate_on(first, load, mean_size);
    pieces.push_back(second);
    estimates.push_back(estimate_on(second, load, mean_size));
  }
}

} // namespace tertium
