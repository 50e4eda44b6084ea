// Plugins that add arrays to the field files.
#include <tertium/discretization/extension.h>

#include <deal.II/numerics/data_out.h>

namespace {

/// Keeps F and its greatest F_yy so far.
class Recorder : public tertium::HistoryLaw {
public:
  std::vector<tertium::HistoryVariable> history_variables() const override {
    return {{"peak", {1}}, {"last_F", std::vector(9, 0.0)}, {"pair", {3, 4}}};
  }
  bool is_symmetric() const override { return true; }

  void update(const dealii::Tensor<2, 3> &F, double /*temperature*/,
              const tertium::PointHistory &history,
              tertium::SolidResponse &response) const override {
    history.trial[0] = std::max(history.committed[0], F[1][1]);
    response = {};
    for (unsigned int i = 0; i < 3; ++i)
      for (unsigned int j = 0; j < 3; ++j) {
        history.trial[1 + 3 * i + j] = F[i][j];
        response.stress[i][j] = F[i][j] - (i == j ? 1 : 0);
        response.tangent[i][j][i][j] = 1;
      }
  }
};

TERTIUM_REGISTER(tertium::SolidLaw, Recorder, "recorder", "P = F − I.");

template <int dim>
struct DeformedPosition : dealii::DataPostprocessorVector<dim> {
  DeformedPosition()
      : dealii::DataPostprocessorVector<dim>("deformed", dealii::update_values |
                                                             dealii::update_quadrature_points) {}

  void evaluate_vector_field(const dealii::DataPostprocessorInputs::Vector<dim> &inputs,
                             std::vector<dealii::Vector<double>> &positions) const override {
    for (std::size_t k = 0; k < positions.size(); ++k)
      for (unsigned int i = 0; i < dim; ++i)
        positions[k][i] = inputs.evaluation_points[k][i] + inputs.solution_values[k][i];
  }
};

template <int dim>
class MoreFields : public tertium::Extension<dim> {
public:
  void connect(tertium::Signals<dim> &signals) override {
    signals.add_fields.connect([this](const tertium::Solution &solution, auto &data_out) {
      const auto &triangulation = solution.discretization<dim>().triangulation();
      heights.reinit(triangulation.n_active_cells());
      for (const auto &cell : triangulation.active_cell_iterators())
        heights[cell->active_cell_index()] = cell->center()[1];
      data_out.add_data_vector(heights, "height", data_out.type_cell_data);
      data_out.add_data_vector(solution.vector(), position);
    });
  }

private:
  dealii::Vector<double> heights;
  DeformedPosition<dim> position;
};

template <int dim>
class LoneFault : public tertium::Extension<dim> {
public:
  void connect(tertium::Signals<dim> &signals) override {
    signals.after_state.connect([](const tertium::Solution &solution) {
      if (dealii::Utilities::MPI::this_mpi_process(solution.communicator()) == 1)
        throw tertium::RunError("Rank 1 alone has failed.");
    });
  }
};

TERTIUM_REGISTER_EXTENSION(LoneFault, "lone fault", "Throws on rank 1 after the first state.");
TERTIUM_REGISTER_EXTENSION(MoreFields, "more fields", "Adds `height` and `deformed`.");

} // namespace
