#include "base/built_in.h"
#include "material/differentiated.h"
#include "material/interface/gap_conductance.h"

#include <deal.II/base/utilities.h>

#include <map>

namespace tertium {
namespace {

/// Linear between the entries of @p table and constant beyond them.
template <typename Value, typename Read>
MediumState::Number interpolate(const std::map<double, Value> &table, const MediumState::Number &x,
                                const Read &read) {
  const auto above = table.upper_bound(x.val());
  if (above == table.begin())
    return read(above->second);
  const auto below = std::prev(above);
  if (above == table.end())
    return read(below->second);
  const MediumState::Number share = (x - below->first) / (above->first - below->first);
  return (1.0 - share) * read(below->second) + share * read(above->second);
}

class GivenConductance : public GapConductance {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    add_expression(prm, "Conductance", formula, {"p", "theta"},
                   "h, as a formula in the contact pressure p and the temperature theta.");
    prm.add_parameter("Conductance table", table_text,
                      "h as rows `p: h` or `p: theta: h`, separated by commas. It is linear "
                      "between the rows and constant beyond them.");
    GapConductance::declare_parameters(prm);
  }

  void finish_parameters() override {
    if (static_cast<bool>(formula) != table_text.empty())
      throw ParameterError("Conductance",
                           "Give either 'Conductance' or 'Conductance table' for this model.");
    if (formula && !formula.depends_on("p") && !formula.depends_on("theta") && formula({0, 0}) < 0)
      throw ParameterError("Conductance", "'Conductance' must be 0 or more.");
    std::size_t columns = 0;
    for (const std::string &row : dealii::Utilities::split_string_list(table_text, ',')) {
      std::vector<double> numbers;
      const dealii::Patterns::List pattern(dealii::Patterns::Double(), 2, 3, ":");
      if (pattern.match(row))
        numbers =
            dealii::Utilities::string_to_double(dealii::Utilities::split_string_list(row, ':'));
      columns = columns == 0 ? numbers.size() : columns;
      if (numbers.empty() || numbers.size() != columns || numbers.back() < 0 ||
          !table[columns == 3 ? numbers[1] : 0].emplace(numbers[0], numbers.back()).second)
        throw ParameterError("Conductance table",
                             "'Conductance table' has the bad or repeated row '" + row +
                                 "'. Write all rows as 'p: h', or all as 'p: theta: h', with h at "
                                 "least 0, decimal points, and commas between rows.");
    }
  }

private:
  Number conductance(const Number &pressure, const Number &temperature) const override {
    if (!formula)
      return interpolate(table, temperature, [&](const std::map<double, double> &curve) {
        return interpolate(curve, pressure, [](double h) { return Number(h); });
      });
    return with_slopes(formula, pressure, temperature);
  }

  Expression formula;
  std::string table_text;
  std::map<double, std::map<double, double>> table; // by temperature, then pressure
};

TERTIUM_BUILT_IN(ConductivityLaw, GivenConductance, "contact conductance",
                 "A contact conductance h(p, θ) from a formula or a table, in parallel with gas "
                 "conduction across the gap.");

} // namespace
} // namespace tertium
