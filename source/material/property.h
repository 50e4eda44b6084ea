#pragma once

#include <tertium/base/plugin.h>

#include <limits>

namespace tertium {

/// A user's formula has left its range. Newton's method steps back from such a state.
struct PropertyOutOfRange : RunError {
  PropertyOutOfRange(const std::string &key, const std::string &cause)
      : RunError(cause), key(key) {}

  std::string key;
};

/// A material constant, which may be a formula in the temperature.
class Property {
public:
  /// Both ends are excluded.
  struct Bounds {
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();
  };

  Property() = default;
  explicit Property(double value) : constant(value) {}
  Property(const std::string &key, const Expression &formula, Bounds bounds);

  /// Binds it to a key. A number outside @p bounds is refused as it is read.
  void declare(dealii::ParameterHandler &prm, const std::string &key,
               const std::string &documentation, Bounds bounds);

  /// Whether the user gave it.
  explicit operator bool() const { return static_cast<bool>(formula); }

  bool varies() const { return is_variable; }
  bool is_zero() const { return !is_variable && constant == 0; }

  /// Throws PropertyOutOfRange.
  double operator()(double temperature) const {
    return is_variable ? checked(temperature) : constant;
  }

  double slope(double temperature) const;
  double integral(double from, double to) const;

  /// Throws ParameterError if the user left it out.
  void require() const;

  const std::string &key() const { return name; }

private:
  double checked(double temperature) const;

  std::string name;
  Expression formula;
  Bounds range;
  double constant = 0;
  bool is_variable = false;
};

constexpr Property::Bounds above_zero{0, std::numeric_limits<double>::infinity()};
constexpr Property::Bounds any_value{};

/// The integral of a user's formula, which may bend or jump at @p landmarks and elsewhere.
double integrate_formula(const std::function<double(double)> &function, double from, double to,
                         const std::vector<double> &landmarks);

} // namespace tertium
