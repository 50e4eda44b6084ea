// One plugin of each kind but the solid law, simple enough for column.prm to have a closed form.
// doc/library/extending.md shows them.
#include <tertium/material/conductivity_law.h>
#include <tertium/material/regularization.h>
#include <tertium/mesh/mesh_generator.h>
#include <tertium/output/postprocessor.h>

namespace {

class Column : public tertium::MeshGenerator {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Gap", gap, "The height of the lower cell.", tertium::positive());
  }

  tertium::Mesh generate(unsigned int /*dimension*/) const override {
    tertium::Mesh mesh;
    mesh.nodes = {{0, 0, 0}, {1, 0, 0}, {0, gap, 0}, {1, gap, 0}, {0, gap + 1, 0}, {1, gap + 1, 0}};
    mesh.cells = {{tertium::CellShape::quadrilateral, {0, 1, 2, 3}},
                  {tertium::CellShape::quadrilateral, {2, 3, 4, 5}}};
    mesh.regions = {{"gap", 1, {0}}, {"block", 2, {1}}};
    mesh.face_groups = {{"lid", 1, {{4, 5}}}};
    return mesh;
  }

private:
  double gap = 1;
};

TERTIUM_REGISTER(tertium::MeshGenerator, Column, "column", "A unit square above a gap.");

class PowerLaw : public tertium::ConductivityLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Exponent", exponent, "n.");
  }

  tertium::MediumState::Number conductivity(const tertium::MediumState &state) const override {
    return state.gas_conductivity * std::pow(state.jacobian, -exponent);
  }

private:
  double exponent = 1;
};

TERTIUM_REGISTER(tertium::ConductivityLaw, PowerLaw, "power law", "k = k_gas / J^n.");

class Springs : public tertium::Regularization {
public:
  void evaluate(tertium::RegularizationPoint &point) const override {
    point.add_square(point.moduli.gradient, point.F(1, 1) - point.F(0, 0));
    point.add_energy(std::array{point.F(1, 1)}, [&](const auto &x) {
      using Number = std::decay_t<decltype(x[0])>;
      return Number(point.moduli.coupling / 4 * std::pow(x[0] - 1.0, 4));
    });
  }
};

TERTIUM_REGISTER(tertium::Regularization, Springs, "springs",
                 "β₂/2 (F₂₂ − F₁₁)² + β₁/4 (F₂₂ − 1)⁴.");

class MediumVolume : public tertium::Postprocessor {
public:
  tertium::Columns evaluate(const tertium::Solution &solution) override {
    double sum = 0;
    solution.for_each_point([&](const tertium::PointValues &point, double volume) {
      if (point.in_medium)
        sum += determinant(point.deformation_gradient) * volume;
    });
    return {{"volume", dealii::Utilities::MPI::sum(sum, solution.communicator())}};
  }
};

TERTIUM_REGISTER(tertium::Postprocessor, MediumVolume, "medium volume",
                 "The deformed volume of all media.");

} // namespace
