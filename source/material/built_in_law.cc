#include "material/built_in_law.h"

#include "material/differentiated.h"

namespace tertium {

void HyperelasticLaw::respond(const dealii::Tensor<2, 3> &F, double temperature,
                              SolidResponse &response) const {
  respond_isothermally(F, temperature, response);
  response.thermal_tangent = 0;
  if (!varies())
    return;
  const double step = difference_step(temperature);
  SolidResponse warmer;
  respond_isothermally(F, temperature + step, warmer);
  response.thermal_tangent = (warmer.stress - response.stress) / step;
}

} // namespace tertium
