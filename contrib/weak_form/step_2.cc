// Solves the paper's block with a Newton method of its own. See doc/library/weak_form.md.
#include "weak_form.h"

#include <tertium/simulation/simulation.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/hp/fe_values.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>

#include <iostream>

namespace step_2 {

namespace trilinos = dealii::TrilinosWrappers;
using Vector = tertium::Solution::Vector;

// As in step_2.prm.
constexpr Material rubber{Material::solid, 20, 10, 1e-4, 0, 100};
constexpr Material air{Material::auxiliary_fields, 1e-2, 1e-2, 0, 0, 1, 100, 1, 1e-2, 2};

template <int dim>
class Solver {
public:
  explicit Solver(const tertium::Solution &start)
      : discretization(start.discretization<dim>()), dofs(discretization.dof_handler()),
        medium_ids(discretization.material_ids("air")), state(start.vector()),
        right_side(dofs.locally_owned_dofs(), discretization.communicator()),
        fe_values(discretization.mappings(), dofs.get_fe_collection(),
                  dealii::hp::QCollection<dim>(dealii::QGauss<dim>(2)),
                  dealii::update_values | dealii::update_gradients | dealii::update_JxW_values) {
    trilinos::SparsityPattern pattern(dofs.locally_owned_dofs(), discretization.communicator());
    dealii::DoFTools::make_sparsity_pattern(dofs, pattern,
                                            discretization.homogeneous_constraints());
    pattern.compress();
    matrix.reinit(pattern);
    state.update_ghost_values();
  }

  /// Returns the number of iterations.
  unsigned int solve(double time) {
    const dealii::AffineConstraints<double> constraints = discretization.constraints(time);
    for (unsigned int iteration = 1; iteration <= 50; ++iteration) {
      assemble(constraints);
      const Vector step = newton_step(constraints);
      const std::vector<double> before = jacobians(state);
      Vector next = state;
      for (double length = 1;; length /= 2) {
        next.equ(length, step);
        next += state;
        if (keeps_enough(before, jacobians(next)))
          break;
      }
      state = next;
      if (step.linfty_norm() < 1e-9)
        return iteration;
    }
    throw std::runtime_error("Newton's method did not converge.");
  }

  const Vector &solution() const { return state; }

private:
  /// K x_new = K x − r, so that the constraints hold for the new state itself.
  void assemble(const dealii::AffineConstraints<double> &constraints) {
    using Number = Sacado::Fad::DFad<double>;
    matrix = 0;
    right_side = 0;
    for (const auto &cell : dofs.active_cell_iterators()) {
      if (!cell->is_locally_owned())
        continue;
      const int n = cell->get_fe().n_dofs_per_cell();
      std::vector<dealii::types::global_dof_index> indices(n);
      cell->get_dof_indices(indices);
      std::vector<Number> unknowns(n);
      for (int i = 0; i < n; ++i)
        unknowns[i] = Number(n, i, state(indices[i]));

      fe_values.reinit(cell);
      const Material &material = medium_ids.count(cell->material_id()) > 0 ? air : rubber;
      const std::vector<Number> residual =
          cell_residual(fe_values.get_present_fe_values(), material, unknowns);

      dealii::FullMatrix<double> cell_matrix(n, n);
      dealii::Vector<double> cell_right_side(n);
      for (int i = 0; i < n; ++i) {
        cell_right_side[i] = -residual[i].val();
        for (int j = 0; j < n; ++j) {
          cell_matrix(i, j) = residual[i].dx(j);
          cell_right_side[i] += cell_matrix(i, j) * unknowns[j].val();
        }
      }
      constraints.distribute_local_to_global(cell_matrix, cell_right_side, indices, matrix,
                                             right_side);
    }
    matrix.compress(dealii::VectorOperation::add);
    right_side.compress(dealii::VectorOperation::add);
  }

  Vector newton_step(const dealii::AffineConstraints<double> &constraints) {
    trilinos::MPI::Vector next(right_side);
    dealii::SolverControl control;
    trilinos::SolverDirect(control).solve(matrix, next, right_side);
    constraints.distribute(next);
    Vector step(state.get_partitioner());
    for (const auto index : dofs.locally_owned_dofs())
      step(index) = next(index) - state(index);
    return step;
  }

  std::vector<double> jacobians(const Vector &x) {
    x.update_ghost_values();
    std::vector<double> all;
    for (const auto &cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned()) {
        fe_values.reinit(cell);
        const dealii::FEValues<dim> &values = fe_values.get_present_fe_values();
        std::vector<Tensor<2, dim>> gradients(values.n_quadrature_points);
        values[discretization.displacement()].get_function_gradients(x, gradients);
        for (const Tensor<2, dim> &grad_u : gradients)
          all.push_back(determinant(grad_u + dealii::unit_symmetric_tensor<dim>()));
      }
    return all;
  }

  /// A step may take 70% of each point's J, so no cell is ever turned inside out.
  bool keeps_enough(const std::vector<double> &before, const std::vector<double> &after) const {
    const bool is_safe = std::equal(before.begin(), before.end(), after.begin(),
                                    [](double old_J, double J) { return J > 0.3 * old_J; });
    return dealii::Utilities::MPI::min(is_safe ? 1 : 0, discretization.communicator()) == 1;
  }

  const tertium::Discretization<dim> &discretization;
  const dealii::DoFHandler<dim> &dofs;
  const std::set<dealii::types::material_id> medium_ids;
  Vector state;
  trilinos::SparseMatrix matrix;
  trilinos::MPI::Vector right_side;
  dealii::hp::FEValues<dim> fe_values;
};

void compare() {
  tertium::Setup setup;
  setup.parameter_file = "step_2.prm";
  setup.quiet = true;
  tertium::Simulation simulation(setup);
  Solver<2> solver(simulation.solution());

  dealii::ConditionalOStream out(std::cout,
                                 dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  while (simulation.advance()) {
    const tertium::Solution theirs = simulation.solution();
    const unsigned int iterations = solver.solve(theirs.time());
    Vector difference = solver.solution();
    difference -= theirs.vector();
    const double largest = difference.linfty_norm();
    out << "t = " << theirs.time() << ": " << iterations << " iterations, least J "
        << simulation.results("min_jacobian").back() << ", difference " << largest << std::endl;
  }
}

} // namespace step_2

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  try {
    step_2::compare();
  } catch (const std::exception &error) {
    std::cerr << "Error: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
