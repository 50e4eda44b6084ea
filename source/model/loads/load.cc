#include "model/loads/load.h"

#include "base/formulas/table_calls.h"
#include "base/text.h"

#include <sstream>

namespace tertium {

std::string point_text(const Point3 &point, unsigned int dimension) {
  const double roundoff = 1e-12 * point.norm();
  std::ostringstream text;
  for (unsigned int i = 0; i < dimension; ++i)
    text << (i == 0 ? "(" : ", ") << (std::abs(point[i]) < roundoff ? 0 : point[i]);
  return text.str() + ')';
}

Point3 direction_of(const std::vector<double> &coordinates, unsigned int dimension,
                    const std::string &key) {
  const Point3 vector = point_of(coordinates, dimension, key);
  if (!(vector.norm() > 0))
    throw ParameterError(key, '\'' + key + "' has no direction. Give a vector that is not zero.");
  return vector / vector.norm();
}

Point3 point_of(const std::vector<double> &coordinates, unsigned int dimension,
                const std::string &key) {
  if (coordinates.size() != dimension)
    throw ParameterError(key, '\'' + key + "' needs " + std::to_string(dimension) +
                                  " coordinates, with decimal points and separated by commas; "
                                  "it has " +
                                  std::to_string(coordinates.size()) + '.');
  return {coordinates[0], coordinates[1], dimension == 3 ? coordinates[2] : 0};
}

bool Load::varies_in_space() const {
  return expression.depends_on("x") || expression.depends_on("y") || expression.depends_on("z");
}

std::string Load::title() const {
  return '\'' + key + "' at " + where.text();
}

double Load::at(const Point3 &point, double time) const {
  const double value = expression({point[0], point[1], point[2], time});
  if (std::isfinite(value))
    return value;
  std::ostringstream cause;
  cause << '\'' << key << "' is " << value << " at (x, y, z) = " << point_text(point, 3)
        << " and t = " << time << ". It must be a finite number wherever it applies.";
  throw InputError(where, cause.str());
}

double Load::ramped(const Point3 &point, double time, double shortfall, double unloaded,
                    double weight) const {
  if (!expression)
    return 0;
  if (is_hold)
    return unloaded;
  const double initial = shortfall == 0 || !onset
                             ? unloaded
                             : weight * expression({point[0], point[1], point[2], *onset});
  return weight * at(point, time) - (std::isfinite(initial) ? shortfall * (initial - unloaded) : 0);
}

void KeysWithLoads::add_load(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                             const std::string &documentation) {
  add_expression(prm, key, load.expression, {"x", "y", "z", "t"}, documentation);
  track(load, key);
}

void KeysWithLoads::add_support(dealii::ParameterHandler &prm, const std::string &key, Load &load,
                                const std::string &documentation) {
  const std::vector<std::string> variables{"x", "y", "z", "t"};
  declare_formula(prm, key, variables, documentation);
  prm.add_action(key, [&load, variables](const std::string &text) {
    load.is_hold = folded(text) == "hold";
    if (!text.empty())
      load.expression = Expression(load.is_hold ? "0" : text, variables);
  });
  track(load, key);
}

void KeysWithLoads::track(Load &load, const std::string &key) {
  load.key = key;
  loads.push_back(&load);
}

void KeysWithLoads::locate_loads(const Section &section) const {
  for (Load *load : loads)
    load->where = section.where(load->key);
}

void KeysWithLoads::parse_loads(const std::string &key, const std::string &list,
                                const std::vector<std::string> &variables, Load *first,
                                unsigned int count) {
  const std::vector<std::string> formulas = split_formulas(list, ",;");
  if (formulas.size() != count)
    throw ParameterError(key,
                         '\'' + key + "' needs " + std::to_string(count) +
                             " formulas, with decimal points and separated by commas; it has " +
                             std::to_string(formulas.size()) + '.');
  for (unsigned int i = 0; i < count; ++i)
    try {
      [[maybe_unused]] const Expression checked(formulas[i], variables);
      first[i].expression = Expression(formulas[i], {"x", "y", "z", "t"});
      track(first[i], key);
    } catch (const std::invalid_argument &error) {
      throw ParameterError(key, "Bad value for '" + key + "': " + error.what());
    }
}

} // namespace tertium
