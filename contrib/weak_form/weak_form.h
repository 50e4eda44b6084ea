// The paper's equations on one cell. doc/library/weak_form.md explains them.
#pragma once

#include <tertium/discretization/discretization.h>

#include <deal.II/differentiation/ad/sacado_product_types.h>
#include <deal.II/fe/fe_values.h>

namespace step_2 {

using dealii::Tensor;

struct Material {
  enum Kind { solid, auxiliary_fields, direct_gradient };

  Kind kind = solid;
  double K = 0, mu = 0;          // In a medium, both are γ.
  double alpha = 0, theta_0 = 0; // Thermal expansion.
  double k = 0, k_max = 0;       // In a medium, k is k_gas.
  double beta_1 = 0, beta_2 = 0, d = 1;
};

/// The first Piola-Kirchhoff stress. In plane strain, F₃₃ = 1 counts in tr C.
template <int dim, typename Number>
Tensor<2, dim, Number> stress(const Material &m, const Tensor<2, dim, Number> &F,
                              const Number &theta) {
  const Number J = determinant(F);
  const Number trace_C = scalar_product(F, F) + (3.0 - dim);
  const Tensor<2, dim, Number> F_inv_T = transpose(invert(F));
  const Number volumetric = m.K * (std::log(J) - 3 * m.alpha * (theta - m.theta_0));
  const Number shear = m.mu * std::pow(J, -2.0 / 3);
  return volumetric * F_inv_T + shear * (F - Number(trace_C / 3.0) * F_inv_T);
}

/// A medium conducts better as it closes.
template <typename Number>
Number conductivity(const Material &m, const Number &J) {
  if (m.kind == Material::solid || std::log(J) >= -1.0)
    return m.k;
  const Number k = m.k * std::log(J) * std::log(J);
  return k < m.k_max ? k : Number(m.k_max);
}

/// The planes of the rotation measures f = (F_ij − F_ji) / (F_ii + F_jj).
constexpr std::array<std::array<unsigned int, 2>, 3> planes{{{0, 1}, {0, 2}, {1, 2}}};

/// The unknowns at one point, or one test function there.
template <int dim, typename Number>
struct Fields {
  static constexpr unsigned int n_planes = dim == 2 ? 1 : 3;

  Tensor<2, dim, Number> grad_u;
  Tensor<3, dim, Number> grad_grad_u;
  Number theta{};
  Tensor<1, dim, Number> grad_theta;
  std::array<Number, n_planes> p{};
  std::array<Tensor<1, dim, Number>, n_planes> grad_p;
};

template <int dim>
Fields<dim, double> test_function(const dealii::FEValues<dim> &fe_values, const Material &m,
                                  unsigned int i, unsigned int q) {
  using Discretization = tertium::Discretization<dim>;
  Fields<dim, double> delta;
  delta.grad_u = fe_values[Discretization::displacement()].gradient(i, q);
  if (m.kind == Material::direct_gradient)
    delta.grad_grad_u = fe_values[Discretization::displacement()].hessian(i, q);
  delta.theta = fe_values[Discretization::temperature()].value(i, q);
  delta.grad_theta = fe_values[Discretization::temperature()].gradient(i, q);
  for (unsigned int r = 0; r < delta.n_planes && m.kind == Material::auxiliary_fields; ++r) {
    delta.p[r] = fe_values[Discretization::auxiliary(r)].value(i, q);
    delta.grad_p[r] = fe_values[Discretization::auxiliary(r)].gradient(i, q);
  }
  return delta;
}

template <int dim, typename Number>
Fields<dim, Number> interpolate(const std::vector<Fields<dim, double>> &shapes,
                                const std::vector<Number> &unknowns) {
  Fields<dim, Number> x;
  for (unsigned int i = 0; i < shapes.size(); ++i) {
    x.grad_u += unknowns[i] * shapes[i].grad_u;
    if (shapes[i].grad_grad_u.norm_square() > 0)
      x.grad_grad_u += unknowns[i] * shapes[i].grad_grad_u;
    x.theta += unknowns[i] * shapes[i].theta;
    x.grad_theta += unknowns[i] * shapes[i].grad_theta;
    for (unsigned int r = 0; r < x.n_planes; ++r) {
      x.p[r] += unknowns[i] * shapes[i].p[r];
      x.grad_p[r] += unknowns[i] * shapes[i].grad_p[r];
    }
  }
  return x;
}

/// The variation of the regularization's energy in the plane @p r.
template <int dim, typename Number>
Number regularization(const Material &m, unsigned int r, const Fields<dim, Number> &x,
                      const Fields<dim, double> &delta) {
  const auto [i, j] = planes[r];
  const Number stretch = 2.0 + x.grad_u[i][i] + x.grad_u[j][j];
  const Number f = (x.grad_u[i][j] - x.grad_u[j][i]) / stretch;
  const double delta_stretch = delta.grad_u[i][i] + delta.grad_u[j][j];
  const Number delta_f = (delta.grad_u[i][j] - delta.grad_u[j][i] - f * delta_stretch) / stretch;
  if (m.kind == Material::auxiliary_fields)
    return m.beta_1 * (f - x.p[r] / m.d) * (delta_f - delta.p[r] / m.d) +
           m.beta_2 * (x.grad_p[r] * delta.grad_p[r]);

  const auto &H = x.grad_grad_u;
  const auto &delta_H = delta.grad_grad_u;
  const Tensor<1, dim, Number> grad_stretch = H[i][i] + H[j][j];
  const Tensor<1, dim, Number> grad_f = (H[i][j] - H[j][i] - f * grad_stretch) / stretch;
  const Tensor<1, dim, Number> delta_grad_f =
      (delta_H[i][j] - delta_H[j][i] - f * (delta_H[i][i] + delta_H[j][j]) -
       delta_f * grad_stretch - delta_stretch * grad_f) /
      stretch;
  return m.beta_2 * m.d * m.d * (grad_f * delta_grad_f);
}

/// The weak form for each test function of the cell. With Sacado's numbers for @p unknowns, the
/// result carries its own derivatives.
template <int dim, typename Number>
std::vector<Number> cell_residual(const dealii::FEValues<dim> &fe_values, const Material &m,
                                  const std::vector<Number> &unknowns) {
  std::vector<Number> residual(unknowns.size(), Number(0.0));
  std::vector<Fields<dim, double>> shapes(unknowns.size());
  for (const unsigned int q : fe_values.quadrature_point_indices()) {
    for (const unsigned int i : fe_values.dof_indices())
      shapes[i] = test_function(fe_values, m, i, q);
    const Fields<dim, Number> x = interpolate(shapes, unknowns);

    const Tensor<2, dim, Number> F =
        Tensor<2, dim>(dealii::unit_symmetric_tensor<dim>()) + x.grad_u;
    const Number J = determinant(F);
    const Tensor<2, dim, Number> C_inv = invert(transpose(F) * F);
    const Tensor<2, dim, Number> P = stress(m, F, x.theta);
    const Tensor<1, dim, Number> Q = Number(J * conductivity(m, J)) * (C_inv * x.grad_theta);

    for (const unsigned int i : fe_values.dof_indices()) {
      const Fields<dim, double> &delta = shapes[i];
      Number integrand = scalar_product(P, delta.grad_u) + Q * delta.grad_theta;
      for (unsigned int r = 0; r < x.n_planes && m.kind != Material::solid; ++r)
        integrand += regularization(m, r, x, delta);
      residual[i] += integrand * fe_values.JxW(q);
    }
  }
  return residual;
}

} // namespace step_2
