#include "base/formulas/interval_operations.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace tertium {
namespace interval_operations {
namespace {

using Bounds = OperationBounds;
using Operands = const OperandBounds &;
constexpr double unbounded = Bounds::unbounded;

/// Beyond this argument, an exponential is lost in roundoff or drowns all else.
constexpr double saturation = 40;

double distance(const Interval &x, double point) {
  return std::max({0.0, x.lower() - point, point - x.upper()});
}

/// The steepness of a function whose nearest singularity is @p clearance away.
double steepness_at(const Interval &x, double clearance) {
  return is_point(x) ? 0 : width(x) / clearance;
}

Interval clipped(const Interval &x, double low, double high) {
  return {std::clamp(x.lower(), low, high), std::clamp(x.upper(), low, high)};
}

Interval monotone(double (*function)(double), const Interval &x) {
  return Interval::hull(function(x.lower()), function(x.upper()));
}

Bounds steps(const Interval &range) {
  return {range, is_point(range) ? 0 : unbounded, !is_point(range)};
}

Bounds verdict(bool always, bool sometimes) {
  return steps({always ? 1.0 : 0.0, sometimes ? 1.0 : 0.0});
}

Bounds less(const Interval &a, const Interval &b) {
  return verdict(a.upper() < b.lower(), a.lower() < b.upper());
}

Bounds differs(const Interval &a, const Interval &b) {
  return verdict(!overlap(a, b), !is_point(hull(a, b)));
}

Bounds negated(const Bounds &truth) {
  return steps(1.0 - truth.range);
}

Bounds choice(const Interval &test, const Interval &yes, const Interval &no) {
  const Interval truth = differs(test, 0.0).range;
  return is_point(truth) ? Bounds{truth.lower() == 1 ? yes : no}
                         : Bounds{hull(yes, no), unbounded, true};
}

Bounds exponential(double (*function)(double), const Interval &x) {
  return {monotone(function, x), distance(x, 0) < saturation ? steepness_at(x, 1) : 0};
}

/// For a function whose domain ends in singularities.
Bounds between(double (*function)(double), const Interval &x, double low, double high) {
  return {monotone(function, clipped(x, low, high)),
          steepness_at(x, std::max(0.0, std::min(x.lower() - low, high - x.upper())))};
}

/// For one that is singular at ±i.
Bounds flattening(double (*function)(double), const Interval &x) {
  return {monotone(function, x), steepness_at(x, std::hypot(1, distance(x, 0)))};
}

Bounds wave(double (*function)(double), const Interval &x, double crest) {
  const auto passes = [&](double phase) {
    return phase + 2 * M_PI * std::ceil((x.lower() - phase) / (2 * M_PI)) <= x.upper();
  };
  const Interval ends = monotone(function, x);
  return {{passes(crest + M_PI) ? -1 : ends.lower(), passes(crest) ? 1 : ends.upper()},
          steepness_at(x, 1)};
}

Bounds sine(const Interval &x) {
  return wave(std::sin, x, M_PI / 2);
}

Bounds cosine(const Interval &x) {
  return wave(std::cos, x, 0);
}

Bounds quotient(const Interval &a, const Interval &b) {
  return {a / b, steepness_at(b, distance(b, 0))};
}

Bounds over_wave(const Interval &a, const Bounds &b) {
  const Bounds result = quotient(a, b.range);
  return {result.range, std::max(result.steepness, b.steepness)};
}

Bounds power(const Interval &base, const Interval &exponent) {
  const double n = exponent.lower();
  if (!is_point(exponent)) {
    if (base.lower() < 0)
      return {Interval::whole(), unbounded, true};
    const Bounds logarithm = between(std::log, base, 0, unbounded);
    const Bounds result = exponential(std::exp, exponent * logarithm.range);
    return {result.range, std::max(result.steepness, logarithm.steepness)};
  }

  const bool is_whole = n == std::round(n);
  const Interval x = is_whole ? base : clipped(base, 0, unbounded);
  Interval range = Interval::hull(std::pow(x.lower(), n), std::pow(x.upper(), n));
  if (in(0.0, x) && n != 0)
    range = n < 0 && x.lower() < 0 ? Interval::whole() : hull(range, std::pow(0.0, n));
  if (!is_whole || n < 0)
    return {range, std::max(1.0, std::abs(n)) * steepness_at(x, distance(x, 0))};

  // A high power is like an exponential.
  constexpr double highest_plain_power = 4;
  const bool is_plain = n <= highest_plain_power || norm(range) < std::exp(-saturation);
  return {range, is_plain ? 0 : n / 2 * steepness_at(x, norm(x))};
}

Bounds angle(const Interval &y, const Interval &x) {
  if (x.lower() < 0 && y.lower() < 0 && y.upper() >= 0)
    return {{-M_PI, M_PI}, unbounded, true};
  const auto along = [&](double height) {
    return Interval::hull(std::atan2(height, x.lower()), std::atan2(height, x.upper()));
  };
  const double clearance = std::hypot(distance(x, 0), distance(y, 0));
  return {hull(along(y.lower()), along(y.upper())),
          std::max(steepness_at(x, clearance), steepness_at(y, clearance))};
}

/// The greatest of the operands, each times @p sign.
Bounds greatest(Operands all, double sign) {
  Interval range = sign * all[0];
  for (const Interval &x : all)
    range = max(range, sign * x);
  const auto may_lead = [&](const Interval &x) { return (sign * x).upper() > range.lower(); };
  const auto n_leaders = std::count_if(all.begin(), all.end(), may_lead);
  const bool one_stays_ahead =
      n_leaders == 1 && std::any_of(all.begin(), all.end(),
                                    [&](const Interval &x) { return equal(sign * x, range); });
  return {sign * range, one_stays_ahead ? 0 : unbounded};
}

Interval total(Operands all) {
  return std::accumulate(all.begin(), all.end(), Interval(0.0));
}

double round_half_up(double x) {
  return std::floor(x + 0.5);
}

double signum(double x) {
  return x < 0 ? -1 : x > 0 ? 1 : 0;
}

const std::map<std::string, IntervalOperation> &by_name() {
  static const std::map<std::string, IntervalOperation> all{
      {"+", [](Operands x) { return Bounds{x[0] + x[1]}; }},
      {"-", [](Operands x) { return Bounds{x[0] - x[1]}; }},
      {"*", [](Operands x) { return Bounds{x[0] * x[1]}; }},
      {"/", [](Operands x) { return quotient(x[0], x[1]); }},
      {"^", [](Operands x) { return power(x[0], x[1]); }},
      {"<", [](Operands x) { return less(x[0], x[1]); }},
      {">", [](Operands x) { return less(x[1], x[0]); }},
      {"<=", [](Operands x) { return negated(less(x[1], x[0])); }},
      {">=", [](Operands x) { return negated(less(x[0], x[1])); }},
      {"!=", [](Operands x) { return differs(x[0], x[1]); }},
      {"==", [](Operands x) { return negated(differs(x[0], x[1])); }},
      {"&&", [](Operands x) { return choice(x[0], differs(x[1], 0.0).range, 0.0); }},
      {"||", [](Operands x) { return choice(x[0], 1.0, differs(x[1], 0.0).range); }},
      {"?", [](Operands x) { return choice(x[0], x[1], x[2]); }},
      {"if", [](Operands x) { return choice(monotone(std::round, x[0]), x[1], x[2]); }},
      {"pow", [](Operands x) { return power(x[0], x[1]); }},
      {"sqrt", [](Operands x) { return between(std::sqrt, x[0], 0, unbounded); }},
      {"exp", [](Operands x) { return exponential(std::exp, x[0]); }},
      {"ln", [](Operands x) { return between(std::log, x[0], 0, unbounded); }},
      {"log", [](Operands x) { return between(std::log, x[0], 0, unbounded); }},
      {"log2", [](Operands x) { return between(std::log2, x[0], 0, unbounded); }},
      {"log10", [](Operands x) { return between(std::log10, x[0], 0, unbounded); }},
      {"sin", [](Operands x) { return sine(x[0]); }},
      {"cos", [](Operands x) { return cosine(x[0]); }},
      {"tan", [](Operands x) { return over_wave(sine(x[0]).range, cosine(x[0])); }},
      {"cot", [](Operands x) { return over_wave(cosine(x[0]).range, sine(x[0])); }},
      {"sec", [](Operands x) { return over_wave(1.0, cosine(x[0])); }},
      {"csc", [](Operands x) { return over_wave(1.0, sine(x[0])); }},
      {"asin", [](Operands x) { return between(std::asin, x[0], -1, 1); }},
      {"acos", [](Operands x) { return between(std::acos, x[0], -1, 1); }},
      {"atan", [](Operands x) { return flattening(std::atan, x[0]); }},
      {"atan2", [](Operands x) { return angle(x[0], x[1]); }},
      {"sinh", [](Operands x) { return exponential(std::sinh, x[0]); }},
      {"cosh",
       [](Operands x) {
         return Bounds{monotone(std::cosh, abs(x[0])), exponential(std::cosh, x[0]).steepness};
       }},
      {"tanh", [](Operands x) { return exponential(std::tanh, x[0]); }},
      {"asinh", [](Operands x) { return flattening(std::asinh, x[0]); }},
      {"acosh", [](Operands x) { return between(std::acosh, x[0], 1, unbounded); }},
      {"atanh", [](Operands x) { return between(std::atanh, x[0], -1, 1); }},
      {"erf", [](Operands x) { return exponential(std::erf, x[0]); }},
      {"erfc", [](Operands x) { return exponential(std::erfc, x[0]); }},
      {"ceil", [](Operands x) { return steps(monotone(std::ceil, x[0])); }},
      {"floor", [](Operands x) { return steps(monotone(std::floor, x[0])); }},
      {"int", [](Operands x) { return steps(monotone(std::round, x[0])); }},
      {"rint", [](Operands x) { return steps(monotone(round_half_up, x[0])); }},
      {"sign", [](Operands x) { return steps(monotone(signum, x[0])); }},
      {"abs",
       [](Operands x) {
         return Bounds{abs(x[0]), x[0].lower() < 0 && x[0].upper() > 0 ? unbounded : 0};
       }},
      {"min", [](Operands x) { return greatest(x, -1); }},
      {"max", [](Operands x) { return greatest(x, 1); }},
      {"sum", [](Operands x) { return Bounds{total(x)}; }},
      {"avg", [](Operands x) { return Bounds{total(x) / static_cast<double>(x.size())}; }}};
  return all;
}

} // namespace
} // namespace interval_operations

IntervalOperation find_interval_operation(const std::string &name) {
  const auto &all = interval_operations::by_name();
  if (const auto found = all.find(name); found != all.end())
    return found->second;
  return [](const OperandBounds &) {
    return OperationBounds{Interval::whole(), OperationBounds::unbounded, true};
  };
}

} // namespace tertium
