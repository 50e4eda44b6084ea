#include "material/material.h"
#include "material/term_writer.h"

namespace tertium {
namespace {

/// Stress is what can make the tangent indefinite, so each point's shift is in proportion to it.
template <unsigned int dim>
void add_shift(double shift, double least_stress, PointTerms &terms) {
  double square = 0;
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      square += terms.flux[terms.gradient(i, j)] * terms.flux[terms.gradient(i, j)];
  const double tension =
      terms.dilatation != nullptr ? std::abs(terms.dilatation->steered_tension()) : 0;
  const double stiffness =
      shift * (std::sqrt(square) / terms.pole_distance + tension + least_stress);
  for (unsigned int i = 0; i < dim; ++i)
    for (unsigned int j = 0; j < dim; ++j)
      terms.tangent[std::size_t{terms.gradient(i, j)} * (terms.size() + 1)] += stiffness;
}

/// The flux J k C⁻¹ Grad θ. Unless it @p follows the deformation, that is the identity.
template <unsigned int dim>
void add_conduction(const Deformation &deformation, bool follows, const Conductivity &k,
                    const TermWriter<dim> &writer) {
  PointTerms &terms = writer.terms;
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
    const std::size_t row = terms.gradient(dim, j);
    Matrix3 by_F;
    by_F[2][2] = pulled_back[j] * by_deformation[2][2];
    for (unsigned int l = 0; l < dim; ++l) {
      terms.tangent[row * terms.size() + terms.gradient(dim, l)] += metric[j][l];
      for (unsigned int i = 0; i < dim; ++i)
        by_F[i][l] = pulled_back[j] * by_deformation[i][l] - k.value * G[i][j] * pulled_back[l] -
                     metric[j][l] * gradient[i];
    }
    writer.add_derivatives(row, follows ? 1 : 0, by_F, k.by_temperature * pulled_back[j]);
  }
}

/// The rate of the enthalpy, less that of the heat made. Both go through the same difference
/// formula, so no heat is lost between them.
template <unsigned int dim>
void add_heat_storage(const Material &material, const PointConditions &conditions,
                      const DissipatedHeat &heat, const TermWriter<dim> &writer) {
  PointTerms &terms = writer.terms;
  const auto &[factor, origin, start, memory] = conditions.rate;
  const std::size_t row = terms.value(dim);
  const double temperature = terms.variables[row];
  const Property &capacity = material.heat_capacity;
  double enthalpy = capacity.integral(capacity.varies() ? start : origin, temperature);
  if (capacity.varies() && memory > 0)
    enthalpy -= memory * capacity.integral(start - (origin - start) / memory, start);
  double made = heat.amount;
  if (material.makes_heat) {
    const std::size_t last = conditions.history->trial.size() - 1;
    conditions.history->trial[last] = heat.amount;
    made -= memory * conditions.history->committed[last];
  }
  terms.flux[row] += factor * (material.density * enthalpy - made);
  if (terms.tangent == nullptr)
    return;
  writer.add_derivatives(row, -factor, heat.by_deformation,
                         factor * (material.density * capacity(temperature) - heat.by_temperature));
  if (terms.dilatation != nullptr)
    terms.dilatation->heat_by_jacobian *= factor;
}

template <unsigned int dim>
double add_material_terms(const Material &material, const PointConditions &conditions,
                          PointTerms &terms) {
  const double temperature =
      conditions.thermal ? terms.variables[terms.value(dim)] : material.reference_temperature;
  const Deformation deformation = material.deformation_at(terms, temperature, conditions.history);
  if (!(deformation.J > 0))
    return deformation.J;
  if (terms.dilatation != nullptr && !(terms.dilatation->jacobian > 0))
    return terms.dilatation->jacobian;

  if (material.is_medium() && conditions.mechanical) {
    RegularizationPoint point(terms, conditions.moduli);
    material.regularization->evaluate(point);
  }
  if (terms.flux == nullptr) {
    if (material.has_energy && conditions.mechanical)
      terms.energy +=
          conditions.law_scale * material.energy(terms.dilatation != nullptr
                                                     ? terms.dilatation->modified(deformation)
                                                     : deformation.F,
                                                 temperature, conditions.history);
    return deformation.J;
  }

  SolidResponse response;
  DissipatedHeat heat;
  TermWriter<dim> writer(terms);
  if (conditions.mechanical) {
    heat = material.respond(deformation, temperature, conditions, terms.dilatation, response);
    if (material.is_plane_stress)
      writer.keep_plane_stress(response);
    writer.add_response(response, conditions.law_scale, conditions.tangent_weight);
    if (conditions.shift > 0 && terms.tangent != nullptr)
      add_shift<dim>(conditions.shift, conditions.least_stress, terms);
  }
  if (conditions.thermal && material.conducts) {
    const bool follows = !material.ignores_deformation_in_conduction();
    add_conduction(follows ? deformation : Deformation(identity_matrix()), follows,
                   material.conductivity(deformation, temperature, response, conditions), writer);
    if (conditions.rate.factor > 0)
      add_heat_storage(material, conditions, heat, writer);
  }
  return deformation.J;
}

} // namespace

double Material::add_terms(const PointConditions &conditions, PointTerms &terms) const {
  return terms.dimension == 2 ? add_material_terms<2>(*this, conditions, terms)
                              : add_material_terms<3>(*this, conditions, terms);
}

} // namespace tertium
