#include "material/material.h"

#include "material/differentiated.h"
#include "material/packed_matrix.h"

#include <algorithm>
#include <limits>

namespace tertium {
namespace {

/// The law's own part of @p history.
PointHistory history_of_law(const Material &material, const PointHistory &history) {
  const std::size_t size = history.trial.size() - (material.makes_heat ? 1 : 0);
  return {{history.committed.data(), size}, {history.trial.data(), size}, history.time_step};
}

/// The same, with the trial values reset.
PointHistory reopened(const Material &material, const PointHistory &history) {
  std::copy(history.committed.begin(), history.committed.end(), history.trial.begin());
  return history_of_law(material, history);
}

/// From the temperature at which it is @p free of stress, which lies an @p offset above that from
/// which @p alpha is the mean.
double strain_from(const Property &alpha, double free, double offset, double temperature) {
  const double mean = alpha(temperature);
  return mean * (temperature - free) + (offset == 0 ? 0 : (mean - alpha(free)) * offset);
}

/// The F₃₃ at which P₃₃ is 0, by Newton's method on its logarithm within a bracket. NaN if there is
/// none.
double thickness_stretch(const Material &material, Matrix3 F, double temperature,
                         const PointHistory *history) {
  constexpr unsigned int most_iterations = 80;
  constexpr double longest_step = 0.5;
  constexpr double last_step = 1e-12;
  const double poisson = material.moduli.poisson();
  double strain = -poisson / (1 - poisson) * std::log(determinant(F));
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  SolidResponse response;
  for (unsigned int iteration = 0; iteration < most_iterations; ++iteration) {
    const double stretch = F[2][2] = std::exp(strain);
    material.respond(Deformation(F), temperature, history, response);
    const double stress = response.stress[2][2];
    const double stiffness = stress + stretch * response.tangent[2][2][2][2];
    const double step = std::clamp(-stress / std::abs(stiffness), -longest_step, longest_step);
    if (std::abs(step) < last_step || high - low < last_step)
      return std::exp(strain + step);
    (stress < 0 ? low : high) = strain;
    strain = strain + step > low && strain + step < high ? strain + step : (low + high) / 2;
  }
  return NAN;
}

} // namespace

InitialModuli initial_moduli(const SolidLaw &law, double temperature) {
  SolidResponse response;
  law.respond(identity_matrix(), temperature, response);
  double volumetric = 0;
  double total = 0;
  for (unsigned int i = 0; i < 3; ++i)
    for (unsigned int j = 0; j < 3; ++j) {
      volumetric += response.tangent[i][i][j][j];
      total += (response.tangent[i][j][i][j] + response.tangent[i][j][j][i]) / 2;
    }
  return {volumetric / 9, (total - volumetric / 3) / 10};
}

double barrier_exponent(const SolidLaw &law, double temperature) {
  Matrix3 F = identity_matrix();
  F[1][1] = 1e-3;
  SolidResponse response;
  law.respond(F, temperature, response);
  return std::clamp(-F[1][1] * response.tangent[1][1][1][1] / response.stress[1][1], 1.0, 4.0);
}

bool has_symmetric_tangent(const SolidLaw &law, double temperature) {
  constexpr double roundoff = 1e-6; // Enough for a tangent from differences.
  for (const double strain : {0.0, 0.01, 0.2}) {
    Matrix3 F = identity_matrix();
    for (unsigned int a = 0; a < 9; ++a)
      F[a / 3][a % 3] += strain * std::sin(1.0 + a * a);
    SolidResponse response;
    law.respond(F, temperature, response);
    for (unsigned int a = 0; a < 9; ++a)
      for (unsigned int b = 0; b < a; ++b)
        if (std::abs(response.tangent[a / 3][a % 3][b / 3][b % 3] -
                     response.tangent[b / 3][b % 3][a / 3][a % 3]) >
            roundoff * response.tangent.norm())
          return false;
  }
  return true;
}

std::vector<HistoryVariable> Material::history_variables() const {
  std::vector<HistoryVariable> variables;
  if (history_law != nullptr)
    variables = history_law->history_variables();
  if (makes_heat)
    variables.push_back({"heat_of_substep", {0}, false});
  return variables;
}

std::function<double(double)> Material::thermal_strain() const {
  return [alpha = thermal_expansion, free = reference_temperature, offset = expansion_offset](
             double temperature) { return strain_from(alpha, free, offset, temperature); };
}

double Material::thermal_stress(double temperature) const {
  if (thermal_expansion.is_zero() || strain_law != nullptr)
    return 0;
  const double bulk = built_in != nullptr ? built_in->bulk_modulus(temperature)
                                          : initial_moduli(*law, temperature).bulk;
  return 3 * bulk *
         strain_from(thermal_expansion, reference_temperature, expansion_offset, temperature);
}

Deformation Material::deformation_at(const PointTerms &terms, double temperature,
                                     const PointHistory *history) const {
  Matrix3 F = identity_matrix() + terms.displacement_gradient();
  if (is_plane_stress && determinant(F) > 0)
    F[2][2] = thickness_stretch(*this, F, temperature, history);
  return Deformation(F);
}

double Material::energy(const Matrix3 &F, double temperature, const PointHistory *history) const {
  const double stored =
      history_law != nullptr
          ? history_law->incremental_energy(F, temperature, reopened(*this, *history))
          : law->strain_energy(F, temperature);
  const double stress = thermal_stress(temperature);
  return stress == 0 ? stored : stored - stress * std::log(determinant(F));
}

void Material::respond(const Deformation &deformation, double temperature,
                       const PointHistory *history, SolidResponse &response) const {
  if (history_law != nullptr)
    history_law->update(deformation.F, temperature, reopened(*this, *history), response);
  else
    law->respond(deformation.F, temperature, response);
  if (thermal_expansion.is_zero() || strain_law != nullptr)
    return;
  const Matrix3 &G = deformation.inverse_transpose;
  const double stress = thermal_stress(temperature);
  const bool is_linear = built_in != nullptr && !built_in->varies() && !thermal_expansion.varies();
  response.stress -= stress * G;
  response.thermal_tangent -=
      (is_linear ? 3 * thermal_expansion(temperature) * moduli.bulk
                 : slope([this](double theta) { return thermal_stress(theta); }, temperature)) *
      G;
  add_inverse_derivative(-stress, G, response.tangent);
}

DissipatedHeat Material::respond(const Deformation &deformation, double temperature,
                                 const PointConditions &conditions, DilatationTerms *dilatation,
                                 SolidResponse &response) const {
  const auto respond_to = [&](const Deformation &seen) {
    respond(seen, temperature, conditions.history, response);
    return makes_heat && conditions.rate.factor > 0
               ? history_law->heat(seen.F, temperature, history_of_law(*this, *conditions.history))
               : DissipatedHeat();
  };
  if (dilatation == nullptr)
    return respond_to(deformation);
  DissipatedHeat heat = respond_to(Deformation(dilatation->modified(deformation)));
  dilatation->split(deformation, response, heat);
  return heat;
}

StepError Material::step_error(const PointHistory &history) const {
  return history_law->step_error(history_of_law(*this, history));
}

} // namespace tertium
