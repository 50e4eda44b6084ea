#include "solver/convergence.h"

#include <algorithm>

namespace tertium {

ConvergenceTest::ConvergenceTest(const NonlinearSystem &system, double tolerance,
                                 const Vector &start)
    : system(system), tolerance(tolerance), start(start) {}

void ConvergenceTest::measure(const Vector &x) {
  const SystemLayout &layout = system.layout();
  const std::array<double, 3> scales = system.roundoff_scales(x);
  std::vector<double> squares(9);
  for (std::size_t field = 0; field < 3; ++field)
    for (unsigned int row = layout.fields[field].begin; row < layout.fields[field].end; ++row) {
      const double diagonal = std::abs(system.tangent().diagonal(row));
      if (layout.prescribed[row] || diagonal == 0)
        continue;
      const double value = system.residual().value.local_element(row);
      const double terms = system.residual().magnitude.local_element(row);
      const double roundoff = terms + diagonal * scales[field];
      const std::size_t first = 3 * layout.measured_with(field, row);
      squares[first] += value * value / diagonal;
      squares[first + 1] += terms * terms / diagonal;
      squares[first + 2] += roundoff * roundoff / diagonal;
    }
  dealii::Utilities::MPI::sum(squares, layout.communicator(), squares);

  previous = fields;
  for (std::size_t field = 0; field < 3; ++field) {
    Norms &norms = fields[field];
    norms = {std::sqrt(squares[3 * field]), std::sqrt(squares[3 * field + 1]),
             4 * std::numeric_limits<double>::epsilon() * std::sqrt(squares[3 * field + 2])};

    // The estimate of the roundoff is rough; a residual that has stopped falling near it is done.
    if (norms.residual < 1e3 * norms.roundoff && previous[field].residual > 0 &&
        norms.residual > previous[field].residual / 2 &&
        previous[field].residual < 1e3 * norms.roundoff &&
        norms.residual < 2 * previous[field].residual)
      norms.roundoff = std::max(norms.roundoff, norms.residual);
  }
}

double ConvergenceTest::relative_residual(SystemLayout::Field field) const {
  return fields[field].is_at_roundoff() ? 0 : fields[field].residual / fields[field].terms;
}

double ConvergenceTest::relative_residual() const {
  return std::max({relative_residual(SystemLayout::primary),
                   relative_residual(SystemLayout::auxiliary),
                   relative_residual(SystemLayout::diffusive)});
}

double ConvergenceTest::needed_reduction() const {
  double least = 1;
  for (const Norms &norms : fields)
    if (!norms.is_at_roundoff())
      least = std::min(least, std::max(tolerance * norms.terms, norms.roundoff) / norms.residual);
  return least;
}

bool ConvergenceTest::is_at_roundoff() const {
  return std::all_of(fields.begin(), fields.end(),
                     [](const Norms &norms) { return norms.is_at_roundoff(); });
}

bool ConvergenceTest::is_converged(const Vector &x, const Vector &right_side,
                                   LinearSolver &solver) {
  if (is_at_roundoff())
    return true;
  if (relative_residual() > tolerance) {
    small_residuals = 0;
    return false;
  }

  // A singular mode, such as a body that nothing turns, would never settle.
  if (++small_residuals > 4)
    return true;
  const SystemLayout &layout = system.layout();
  Vector error(layout.partition);
  solver.estimate(right_side, error);
  std::vector<double> largest(6);
  for (std::size_t field = 0; field < 3; ++field)
    for (unsigned int row = layout.fields[field].begin; row < layout.fields[field].end; ++row) {
      largest[field] = std::max(largest[field], std::abs(error.local_element(row)));
      largest[3 + field] =
          std::max(largest[3 + field], std::abs(x.local_element(row) - start.local_element(row)));
    }
  dealii::Utilities::MPI::max(largest, layout.communicator(), largest);
  const std::array<double, 3> scales = system.roundoff_scales(x);
  for (std::size_t field = 0; field < 3; ++field)
    if (!fields[field].is_at_roundoff() &&
        largest[field] > 10 * tolerance * largest[3 + field] + 1e-14 * scales[field])
      return false;
  return true;
}

} // namespace tertium
