#include "solver/linear/gmres.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/householder.h>
#include <deal.II/lac/vector.h>

#include <deque>

namespace tertium {
namespace {

/// Each iteration keeps two vectors until the restart.
constexpr unsigned int restart_length = 49;

/// The weights of the first @p size directions that leave the least of a residual of norm @p start.
double least_residual(const dealii::FullMatrix<double> &hessenberg, unsigned int size, double start,
                      dealii::Vector<double> &weights) {
  dealii::FullMatrix<double> used(size + 1, size);
  used.fill(hessenberg);
  dealii::Vector<double> projected(size + 1);
  projected[0] = start;
  weights.reinit(size);
  return dealii::Householder<double>(used).least_squares(weights, projected);
}

} // namespace

double solve_by_gmres(const LinearMap &product, const PreconditionedMap &preconditioned_product,
                      const Vector &right_side, double goal, unsigned int max_iterations,
                      Vector &solution) {
  const Partition &partition = solution.get_partitioner();
  Vector next(partition);
  for (unsigned int iterations = 0;;) {
    next = 0;
    if (solution.linfty_norm() != 0)
      product(solution, next);
    next.sadd(-1, 1, right_side);
    const double start = next.l2_norm();

    std::deque<Vector> basis;
    std::deque<Vector> directions;
    dealii::FullMatrix<double> hessenberg(restart_length + 1, restart_length);
    dealii::Vector<double> weights;
    double left = start;
    double length = start;
    const auto goes_on = [&] { return left > goal && length > 0 && iterations < max_iterations; };
    for (unsigned int j = 0; j < restart_length && goes_on(); ++j, ++iterations) {
      basis.emplace_back(partition).equ(1 / length, next);
      preconditioned_product(basis[j], directions.emplace_back(partition), next);
      hessenberg(0, j) = next * basis[0];
      for (unsigned int i = 1; i <= j; ++i)
        hessenberg(i, j) = next.add_and_dot(-hessenberg(i - 1, j), basis[i - 1], basis[i]);
      length = hessenberg(j + 1, j) =
          std::sqrt(next.add_and_dot(-hessenberg(j, j), basis[j], next));
      left = least_residual(hessenberg, j + 1, start, weights);
    }
    for (unsigned int j = 0; j < weights.size(); ++j)
      solution.add(weights[j], directions[j]);
    if (!goes_on())
      return left;
  }
}

} // namespace tertium
