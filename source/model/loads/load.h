#pragma once

#include "base/parameters/parameter_file.h"

#include <deal.II/base/point.h>

namespace tertium {

using Point3 = dealii::Point<3>;

/// "(1, 0.25)", for messages.
std::string point_text(const Point3 &point, unsigned int dimension);

/// The value of a @p key. Throws ParameterError if it has another number of @p coordinates.
Point3 point_of(const std::vector<double> &coordinates, unsigned int dimension,
                const std::string &key = "Point");

/// The same, scaled to length 1. Throws ParameterError if it is zero too.
Point3 direction_of(const std::vector<double> &coordinates, unsigned int dimension,
                    const std::string &key);

/// An expression in x, y, z and t that knows where it was written.
struct Load {
  Expression expression;
  std::string key;
  SourceLocation where;

  /// The time at which it comes on, if that is when the present load step starts.
  std::optional<double> onset = 0;

  /// It is a displacement that stays as the load step finds it. The expression is then 0.
  bool is_hold = false;

  explicit operator bool() const { return static_cast<bool>(expression); }

  bool varies_in_space() const;

  /// "'Heat flux' at case.prm:12", for messages.
  std::string title() const;

  /// Throws InputError if the value is not finite.
  double at(const Point3 &point, double time) const;

  /// The value times a @p weight, with @p shortfall of the jump from @p unloaded at its onset held
  /// back.
  double ramped(const Point3 &point, double time, double shortfall, double unloaded = 0,
                double weight = 1) const;
};

/// Keys that hold expressions in x, y, z and t.
class KeysWithLoads : public Plugin {
public:
  /// Tells the loads where they were written. Call it after reading.
  void locate_loads(const Section &section) const;

protected:
  void add_load(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                const std::string &documentation);

  /// The same for a key that also takes `hold`.
  void add_support(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                   const std::string &documentation);

  /// Parses the value of @p key into @p count loads from @p first on. Throws ParameterError.
  void parse_loads(const std::string &key, const std::string &list,
                   const std::vector<std::string> &variables, Load *first, unsigned int count);

private:
  void track(Load &load, const std::string &key);

  std::vector<Load *> loads;
};

} // namespace tertium
