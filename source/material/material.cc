#include "material/material.h"

#include "material/differentiated.h"

#include <algorithm>
#include <limits>

namespace tertium {
namespace {

template <unsigned int dim>
void add_mechanics(const SolidResponse &response, const PointConditions &conditions,
                   PointTerms &terms) {
  const double weight = conditions.law_scale * conditions.tangent_weight;
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j) {
      const std::size_t index = terms.gradient(i, j);
      terms.flux[index] += conditions.law_scale * response.stress[i][j];
      if (terms.tangent == nullptr)
        continue;
      double *row = terms.tangent + index * terms.size();
      for (unsigned int k = 0; k < dim; ++k)
        for (unsigned int l = 0; l < dim; ++l)
          row[terms.gradient(k, l)] += weight * response.tangent[i][j][k][l];
      row[terms.value(dim)] += conditions.law_scale * response.thermal_tangent[i][j];
    }
}

/// The energy β/2 |v|², where v is the part of C N that lies along the gap.
template <unsigned int dim>
void add_grip(const Matrix3 &F, const GapShape &gap, PointTerms &terms) {
  const Vector3 &N = gap.normal;
  const Matrix3 along = identity_matrix() - outer_product(N, N);
  const Matrix3 base = F * along;
  const Vector3 across = F * N;
  const Vector3 shear = across * base;
  terms.energy += gap.grip_modulus / 2 * (shear * shear);
  const auto rate = [&](unsigned int i, unsigned int j) {
    return across[i] * along[j] + N[j] * base[i];
  };
  for (unsigned int a = 0; a < dim * dim && terms.flux != nullptr; ++a) {
    const unsigned int i = a / dim, j = a % dim;
    const std::size_t row = terms.gradient(i, j);
    terms.flux[row] += gap.grip_modulus * (rate(i, j) * shear);
    for (unsigned int b = 0; b < dim * dim && terms.tangent != nullptr; ++b) {
      const unsigned int k = b / dim, l = b % dim;
      terms.tangent[row * terms.size() + terms.gradient(k, l)] +=
          gap.grip_modulus *
          (rate(i, j) * rate(k, l) + (i == k ? N[l] * shear[j] + N[j] * shear[l] : 0));
    }
  }
}

/// Stress is what can make the tangent indefinite, so each point's shift is in proportion to it.
template <unsigned int dim>
void add_shift(double shift, double least_stress, PointTerms &terms) {
  double square = 0;
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      square += terms.flux[terms.gradient(i, j)] * terms.flux[terms.gradient(i, j)];
  const double stiffness = shift * (std::sqrt(square) / terms.pole_distance + least_stress);
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      terms.tangent[std::size_t{terms.gradient(i, j)} * (terms.size() + 1)] += stiffness;
}

/// The flux J k C⁻¹ Grad θ.
template <unsigned int dim>
void add_conduction(const Deformation &deformation, const Conductivity &k, PointTerms &terms) {
  const Matrix3 &G = deformation.inverse_transpose;
  Vector3 material_gradient;
  for (unsigned int j = 0; j < dim; ++j)
    material_gradient[j] = terms.variables[terms.gradient(dim, j)];
  const Vector3 gradient = G * material_gradient;
  const Vector3 pulled_back = deformation.J * (gradient * G);
  for (unsigned int j = 0; j < dim; ++j)
    terms.flux[terms.gradient(dim, j)] += k.value * pulled_back[j];
  if (terms.tangent == nullptr)
    return;

  const Matrix3 metric = deformation.J * k.value * (transpose(G) * G);
  const Matrix3 by_deformation = k.value * G + k.by_deformation;
  for (unsigned int j = 0; j < dim; ++j) {
    double *row = terms.tangent + std::size_t{terms.gradient(dim, j)} * terms.size();
    row[terms.value(dim)] += k.by_temperature * pulled_back[j];
    for (unsigned int l = 0; l < dim; ++l) {
      row[terms.gradient(dim, l)] += metric[j][l];
      for (unsigned int i = 0; i < dim; ++i)
        row[terms.gradient(i, l)] += pulled_back[j] * by_deformation[i][l] -
                                     k.value * G[i][j] * pulled_back[l] -
                                     metric[j][l] * gradient[i];
    }
  }
}

void add_heat_storage(double capacity, const PointConditions &conditions, PointTerms &terms) {
  const std::size_t theta = terms.value(terms.dimension);
  const double factor = capacity * conditions.rate_factor;
  terms.flux[theta] += factor * (terms.variables[theta] - conditions.rate_origin);
  if (terms.tangent != nullptr)
    terms.tangent[theta * terms.size() + theta] += factor;
}

template <unsigned int dim>
double add_material_terms(const Material &material, const PointConditions &conditions,
                          PointTerms &terms) {
  Matrix3 F = identity_matrix();
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      F[i][j] += terms.variables[terms.gradient(i, j)];
  const Deformation deformation(F);
  if (!(deformation.J > 0))
    return deformation.J;
  const double temperature =
      conditions.thermal ? terms.variables[terms.value(dim)] : material.reference_temperature;

  if (material.is_medium()) {
    RegularizationPoint point(terms, conditions.moduli);
    material.regularization->evaluate(point);
  }
  if (conditions.gap.grip_modulus > 0)
    add_grip<dim>(F, conditions.gap, terms);
  if (terms.flux == nullptr) {
    if (!material.has_energy)
      return deformation.J;
    const double expansion =
        3 * material.thermal_expansion * (temperature - material.reference_temperature);
    const double thermal_stress =
        expansion == 0 ? 0 : expansion * material.bulk_modulus(temperature);
    const double energy =
        material.history_law != nullptr
            ? material.history_law->incremental_energy(F, temperature, *conditions.history)
            : material.law->strain_energy(F, temperature);
    terms.energy += conditions.law_scale * (energy - thermal_stress * std::log(deformation.J));
    return deformation.J;
  }

  SolidResponse response;
  material.respond(deformation, temperature, conditions.history, response);
  add_mechanics<dim>(response, conditions, terms);
  if (conditions.shift > 0 && terms.tangent != nullptr)
    add_shift<dim>(conditions.shift, conditions.least_stress, terms);
  if (conditions.thermal && conditions.gap.conducts) {
    add_conduction<dim>(
        deformation, material.conductivity(deformation, temperature, response, conditions), terms);
    add_heat_storage(material.volumetric_heat_capacity, conditions, terms);
  }
  return deformation.J;
}

/// The gap's width and the pressure across it, with their derivatives.
struct GapState {
  GapState(const Deformation &deformation, const SolidResponse &response,
           const PointConditions &conditions) {
    const Matrix3 &G = deformation.inverse_transpose;
    const Vector3 &N = conditions.gap.normal;
    const double stretch = 1 / (G * N).norm();
    const Vector3 n = stretch * (G * N);
    const Matrix3 log_stretch_by_F = outer_product(n, n * G);
    width = conditions.gap.width * stretch;
    width_by_F = width * log_stretch_by_F;

    // Force per undeformed area, over the stretch of that area.
    const double factor = -conditions.law_scale * stretch / deformation.J;
    const Vector3 traction = response.stress * N;
    pressure = factor * (n * traction);
    pressure_by_temperature = factor * (n * (response.thermal_tangent * N));
    const Vector3 shear = traction - (n * traction) * n;
    pressure_by_F = pressure * (log_stretch_by_F - G) - factor * outer_product(n, shear * G);
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int j = 0; j < 3; ++j)
        pressure_by_F += factor * n[i] * N[j] * response.tangent[i][j];
  }

  double width, pressure, pressure_by_temperature;
  Matrix3 width_by_F, pressure_by_F;
};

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

double Material::bulk_modulus(double temperature) const {
  return is_built_in ? moduli.bulk : initial_moduli(*law, temperature).bulk;
}

void Material::respond(const Deformation &deformation, double temperature,
                       const PointHistory *history, SolidResponse &response) const {
  if (history_law != nullptr)
    history_law->update(deformation.F, temperature, *history, response);
  else
    law->respond(deformation.F, temperature, response);
  if (thermal_expansion == 0)
    return;
  const Matrix3 &G = deformation.inverse_transpose;
  const double heating = temperature - reference_temperature;
  const double bulk = bulk_modulus(temperature);
  const double bulk_slope =
      bulk == moduli.bulk
          ? 0
          : slope([this](double theta) { return bulk_modulus(theta); }, temperature);
  const double per_degree = -3 * thermal_expansion * (bulk + bulk_slope * heating);
  const double along_G = -3 * thermal_expansion * bulk * heating;
  response.stress += along_G * G;
  response.thermal_tangent += per_degree * G;
  add_inverse_derivative(along_G, G, response.tangent);
}

Conductivity Material::conductivity(const Deformation &deformation, double temperature,
                                    const SolidResponse &response,
                                    const PointConditions &conditions) const {
  Conductivity k{constant_conductivity, 0, {}};
  if (conductivity_formula) {
    const auto at = [this](double theta) { return conductivity_formula({theta}); };
    k.value = at(temperature);
    k.by_temperature = slope(at, temperature);
  }
  if (conductivity_law) {
    using Number = MediumState::Number;
    MediumState state;
    const GapShape &initial = conditions.gap;
    state.jacobian = Number(4, 0, deformation.J) / initial.true_share;
    state.temperature = Number(4, 1, temperature);
    state.gas_conductivity = k.value + k.by_temperature * (state.temperature - temperature);
    state.solid_conductivity = solid_conductivity;
    std::optional<GapState> gap;
    if (conductivity_law->needs_gap()) {
      gap.emplace(deformation, response, conditions);
      state.pressure = Number(4, 2, gap->pressure);
      state.gap = Number(4, 3, gap->width);
      state.initial_gap = initial.true_share * initial.width;
      state.closed_fraction = std::max(closed_fraction, initial.resting_width / state.initial_gap);
    }
    const Number result = conductivity_law->conductivity(state);
    k = {result.val(), result.dx(1), result.dx(0) * deformation.J * deformation.inverse_transpose};
    if (gap) {
      k.by_temperature += result.dx(2) * gap->pressure_by_temperature;
      k.by_deformation += result.dx(2) * gap->pressure_by_F + result.dx(3) * gap->width_by_F;
    }
  }
  // Newton's method rejects a state whose residual is not finite.
  if (!(k.value > 0))
    k.value = std::numeric_limits<double>::quiet_NaN();
  return k;
}

double Material::add_terms(const PointConditions &conditions, PointTerms &terms) const {
  return terms.dimension == 2 ? add_material_terms<2>(*this, conditions, terms)
                              : add_material_terms<3>(*this, conditions, terms);
}

} // namespace tertium
