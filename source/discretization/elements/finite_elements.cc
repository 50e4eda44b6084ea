#include "discretization/elements/finite_elements.h"

#include <deal.II/base/polynomial.h>
#include <deal.II/base/scalar_polynomials_base.h>
#include <deal.II/fe/fe_poly.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>

namespace tertium {
namespace {

/// The quadratic Lagrange basis, with the face and centre nodes tied to those on the edges.
template <int dim>
class SerendipityBasis : public dealii::ScalarPolynomialsBase<dim> {
public:
  using UnitPoint = dealii::Point<dim>;
  template <int order>
  using Derivative = dealii::Tensor<order, dim>;
  static constexpr unsigned int size = dim == 2 ? 8 : 20;

  SerendipityBasis()
      : dealii::ScalarPolynomialsBase<dim>(2, size),
        lagrange(std::make_shared<dealii::FE_Q<dim>>(2)) {}

  void evaluate(const UnitPoint &p, std::vector<double> &values, std::vector<Derivative<1>> &first,
                std::vector<Derivative<2>> &second, std::vector<Derivative<3>> &third,
                std::vector<Derivative<4>> &fourth) const override {
    const auto fill = [&](auto &results, auto compute) {
      for (unsigned int i = 0; i < results.size(); ++i)
        results[i] = (this->*compute)(i, p);
    };
    fill(values, &SerendipityBasis::compute_value);
    fill(first, &SerendipityBasis::compute_1st_derivative);
    fill(second, &SerendipityBasis::compute_2nd_derivative);
    fill(third, &SerendipityBasis::compute_3rd_derivative);
    fill(fourth, &SerendipityBasis::compute_4th_derivative);
  }

  double compute_value(unsigned int i, const UnitPoint &p) const override {
    return combine(i, [&](unsigned int j) { return lagrange->shape_value(j, p); });
  }
  Derivative<1> compute_1st_derivative(unsigned int i, const UnitPoint &p) const override {
    return combine(i, [&](unsigned int j) { return lagrange->shape_grad(j, p); });
  }
  Derivative<2> compute_2nd_derivative(unsigned int i, const UnitPoint &p) const override {
    return combine(i, [&](unsigned int j) { return lagrange->shape_grad_grad(j, p); });
  }
  Derivative<3> compute_3rd_derivative(unsigned int i, const UnitPoint &p) const override {
    return combine(i, [&](unsigned int j) { return lagrange->shape_3rd_derivative(j, p); });
  }
  Derivative<4> compute_4th_derivative(unsigned int i, const UnitPoint &p) const override {
    return combine(i, [&](unsigned int j) { return lagrange->shape_4th_derivative(j, p); });
  }
  Derivative<1> compute_grad(unsigned int i, const UnitPoint &p) const override {
    return compute_1st_derivative(i, p);
  }
  Derivative<2> compute_grad_grad(unsigned int i, const UnitPoint &p) const override {
    return compute_2nd_derivative(i, p);
  }
  std::unique_ptr<dealii::ScalarPolynomialsBase<dim>> clone() const override {
    return std::make_unique<SerendipityBasis>(*this);
  }
  std::string name() const override { return "SerendipityBasis"; }

private:
  template <typename Lagrange>
  auto combine(unsigned int node, const Lagrange &function) const -> decltype(function(0)) {
    const std::vector<UnitPoint> &points = lagrange->get_unit_support_points();
    auto sum = function(node);
    for (unsigned int tied = size; tied < points.size(); ++tied) {
      bool adjacent = true;
      for (unsigned int i = 0; i < dim; ++i)
        adjacent =
            adjacent && std::abs(points[node][i] - points[tied][i]) < 0.75 &&
            (std::abs(points[tied][i] - 0.5) < 0.25 || std::abs(points[node][i] - 0.5) > 0.25);
      const double edge_share = dim == 3 && tied + 1 == points.size() ? 0.25 : 0.5;
      if (adjacent)
        sum += (node < 1U << dim ? -0.25 : edge_share) * function(tied);
    }
    return sum;
  }

  std::shared_ptr<const dealii::FE_Q<dim>> lagrange;
};

template <int dim>
class Serendipity : public dealii::FE_Poly<dim> {
public:
  explicit Serendipity(unsigned int degree)
      : dealii::FE_Poly<dim>(SerendipityBasis<dim>(),
                             dealii::FiniteElementData<dim>(dofs_per_object(), 1, degree,
                                                            dealii::FiniteElementData<dim>::H1),
                             std::vector<bool>(SerendipityBasis<dim>::size, false),
                             std::vector<dealii::ComponentMask>(SerendipityBasis<dim>::size,
                                                                dealii::ComponentMask(1, true))) {
    const dealii::FE_Q<dim> lagrange(degree);
    this->unit_face_support_points[0] = lagrange.get_unit_face_support_points();
    this->unit_face_support_points[0].resize(this->n_dofs_per_face());
    this->unit_support_points = lagrange.get_unit_support_points();
    this->unit_support_points.resize(SerendipityBasis<dim>::size);
  }

  std::string get_name() const override { return "Serendipity<" + std::to_string(dim) + ">(2)"; }

private:
  static std::vector<unsigned int> dofs_per_object() {
    std::vector<unsigned int> counts{1, 1};
    counts.resize(dim + 1);
    return counts;
  }
};

/// Tells the hp machinery that elements of one degree share every node they have in common, which
/// deal.II 9.4 cannot work out for tetrahedra or for elements of our own.
template <int dim, typename Element>
class Conforming : public Element {
public:
  using Other = dealii::FiniteElement<dim>;
  using Identities = std::vector<std::pair<unsigned int, unsigned int>>;

  explicit Conforming(unsigned int degree) : Element(degree) {}

  std::unique_ptr<Other> clone() const override { return std::make_unique<Conforming>(*this); }

  Identities hp_vertex_dof_identities(const Other &other) const override {
    return shared(other.n_dofs_per_vertex());
  }
  Identities hp_line_dof_identities(const Other &other) const override {
    return shared(this->n_dofs_per_line() * other.n_dofs_per_line());
  }
  Identities hp_quad_dof_identities(const Other &other, unsigned int /*face*/) const override {
    return shared(this->max_dofs_per_quad() * other.max_dofs_per_quad());
  }
  dealii::FiniteElementDomination::Domination
  compare_for_domination(const Other &other, unsigned int /*codim*/) const override {
    return other.n_dofs_per_cell() == 0
               ? dealii::FiniteElementDomination::no_requirements
               : dealii::FiniteElementDomination::either_element_can_dominate;
  }

private:
  static Identities shared(unsigned int count) { return Identities(count, {0, 0}); }
};

} // namespace

template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> scalar_element(CellShape shape, unsigned int degree,
                                                           bool serendipity) {
  if (shape == CellShape::triangle || shape == CellShape::tetrahedron)
    return std::make_unique<Conforming<dim, dealii::FE_SimplexP<dim>>>(degree);
  if (serendipity && degree == 2)
    return std::make_unique<Conforming<dim, Serendipity<dim>>>(degree);
  return std::make_unique<dealii::FE_Q<dim>>(degree);
}

template std::unique_ptr<dealii::FiniteElement<2>> scalar_element<2>(CellShape, unsigned int, bool);
template std::unique_ptr<dealii::FiniteElement<3>> scalar_element<3>(CellShape, unsigned int, bool);

} // namespace tertium
