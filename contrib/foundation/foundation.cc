// Winkler's elastic foundation: a bed of springs along the undeformed normal of some faces.
#include <tertium/discretization/extension.h>

namespace {

template <int dim>
class Foundation : public tertium::FaceTerm<dim> {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Modulus", modulus, "Pressure over settlement.", tertium::positive());
  }

  bool has_energy() const override { return true; }
  bool is_symmetric() const override { return true; }
  bool uses_depths() const override { return true; }

  void assemble(const dealii::FEFaceValues<dim> &face, tertium::LocalTerms &local) const override {
    const auto &u = face[tertium::Discretization<dim>::displacement()];
    std::vector<dealii::Tensor<1, dim>> displacements(face.n_quadrature_points);
    u.get_function_values(local.solution, displacements);

    for (const unsigned int q : face.quadrature_point_indices()) {
      const dealii::Tensor<1, dim> N = face.normal_vector(q);
      const double settlement = displacements[q] * N;
      const double stiffness = modulus * face.JxW(q) * local.depths[q];
      local.energy += stiffness / 2 * settlement * settlement;
      for (const unsigned int i : face.dof_indices()) {
        local.residual(i) += stiffness * settlement * (u.value(i, q) * N);
        for (const unsigned int j : face.dof_indices())
          local.tangent(i, j) += stiffness * (u.value(j, q) * N) * (u.value(i, q) * N);
      }
    }
  }

private:
  double modulus = 1;
};

TERTIUM_REGISTER_EXTENSION(Foundation, "elastic foundation", "Springs along the normal.");

} // namespace
