// A bimetal strip bends onto a cold stud. doc/library/first_program.md explains this program.
#include <tertium/material/conductivity_law.h>
#include <tertium/mesh/mesh_generator.h>
#include <tertium/simulation/simulation.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <iomanip>
#include <iostream>

namespace {

class Thermostat : public tertium::MeshGenerator {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Clearance", clearance, "Between the stud and the cold strip.",
                      dealii::Patterns::Double(0.1, 2.5));
    prm.add_parameter("Cells", columns, "Along the strip.", dealii::Patterns::Integer(10, 1000));
  }

  tertium::Mesh generate(unsigned int /*dimension*/) const override {
    // One row of cells for the air, and two for each solid. For now, every layer is 1 high.
    const std::vector<std::vector<double>> steps{std::vector(columns, length / columns),
                                                 {0.5, 0.5, 1, 0.5, 0.5, 0.5, 0.5}};
    dealii::Triangulation<2> grid;
    dealii::GridGenerator::subdivided_hyper_rectangle(grid, steps, {0, 0},
                                                      dealii::Point<2>(length, 4));
    for (const auto &cell : grid.active_cell_iterators()) {
      cell->set_material_id(static_cast<unsigned int>(cell->center()[1]));
      if (cell->at_boundary(0) && cell->material_id() >= invar)
        cell->face(0)->set_boundary_id(root);
    }
    tertium::Mesh mesh = tertium::to_mesh(
        grid, {{base, "base"}, {air, "air"}, {invar, "invar"}, {brass, "brass"}}, {{root, "root"}});

    // Move each node to its true height. The underside of the strip is y = 0.
    for (auto &[x, y, z] : mesh.nodes) {
      const std::array<double, 5> levels{-4, base_height(x), 0, 0.5, 1};
      const auto layer = std::min<unsigned int>(y, brass);
      y = levels[layer] + (y - layer) * (levels[layer + 1] - levels[layer]);
    }
    return mesh;
  }

private:
  enum Layer : unsigned int { base, air, invar, brass };
  static constexpr unsigned int root = 1;
  static constexpr double length = 24;

  /// A floor at y = -3, with a bell-shaped stud at x = 20.
  double base_height(double x) const {
    return -3 + (3 - clearance) * std::exp(-std::pow((x - 20) / 2.5, 2));
  }

  double clearance = 1;
  unsigned int columns = 96;
};

TERTIUM_REGISTER(tertium::MeshGenerator, Thermostat, "thermostat",
                 "A strip of two layers above a base with a stud.");

class TemperatureJump : public tertium::ConductivityLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override {
    prm.add_parameter("Jump distance", jump, "The width that the two walls add to a gap.",
                      tertium::positive());
  }

  bool needs_gap() const override { return true; }

  tertium::MediumState::Number conductivity(const tertium::MediumState &state) const override {
    return state.gas_conductivity * state.gap / (state.gap + jump);
  }

private:
  double jump = 1e-3;
};

TERTIUM_REGISTER(tertium::ConductivityLaw, TemperatureJump, "temperature jump",
                 "A gap of width g has the conductance k_gas / (g + Jump distance).");

void solve(const tertium::Setup &setup) {
  tertium::Simulation simulation(setup);
  dealii::ConditionalOStream out(std::cout,
                                 dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  out << "  root °C    tip °C    gap mm  force N/mm  heat W/mm\n" << std::fixed;
  while (simulation.advance()) {
    const tertium::Solution solution = simulation.solution();
    const double root = solution.at({0, 0.5, 0}).temperature;
    const double tip = solution.at({24, 0.5, 0}).temperature;
    const auto latest = [&](const char *column) { return simulation.results(column).back(); };
    out << std::setprecision(1) << std::setw(9) << root << std::setw(10) << tip
        << std::setprecision(4) << std::setw(10) << latest("air.min_gap") << std::setw(12)
        << latest("sink.force_y") << std::setw(11) << latest("heater.heat_flow") << std::endl;
  }
}

} // namespace

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  tertium::Setup setup;
  setup.parameter_file = "step_1.prm";
  setup.assignments.assign(argv + 1, argv + argc);
  setup.output = "output";
  setup.quiet = true;
  try {
    solve(setup);
  } catch (const std::exception &error) {
    std::cerr << "Error: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
