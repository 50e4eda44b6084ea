#include <tertium/output/postprocessor.h>

#include "base/built_in.h"
#include "base/text.h"

#include <limits>

namespace tertium {
namespace {

class DomainStatistics : public Postprocessor {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Domain", name,
                      "The NAME of a Solid or Third medium section. Left out, all solids.");
  }

  Columns evaluate(const Solution &solution) override {
    std::vector<double> sums(2);
    std::vector<double> peaks(2, std::numeric_limits<double>::lowest());
    std::vector<bool> is_chosen;
    for (const std::string &domain : solution.domain_names())
      is_chosen.push_back(folded(domain) == folded(name));
    solution.for_each_point([&](const PointValues &point, double volume) {
      if (name.empty() ? point.in_medium : !is_chosen[point.domain])
        return;
      const double deformed = volume * determinant(point.deformation_gradient);
      sums[0] += deformed;
      sums[1] += deformed * point.temperature;
      peaks[0] = std::max(peaks[0], point.temperature);
      peaks[1] = std::max(peaks[1], point.von_mises_stress());
    });
    dealii::Utilities::MPI::sum(sums, solution.communicator(), sums);
    dealii::Utilities::MPI::max(peaks, solution.communicator(), peaks);
    if (sums[0] == 0)
      throw ParameterError("Domain", "'Domain' names no Solid or Third medium. " +
                                         suggestion(name, solution.domain_names()));
    return {{"volume", sums[0]},
            {"mean_temperature", sums[1] / sums[0]},
            {"max_temperature", peaks[0]},
            {"max_von_mises", peaks[1]}};
  }

private:
  std::string name;
};

TERTIUM_BUILT_IN(Postprocessor, DomainStatistics, "statistics",
                 "The deformed `volume` of a domain, its `mean_temperature`, and its "
                 "`max_temperature` and `max_von_mises` at quadrature points.");

} // namespace
} // namespace tertium
