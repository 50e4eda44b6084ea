#include "solver/nonlinear/convergence.h"

#include "solver/nonlinear/newton_constants.h"

#include <algorithm>

namespace tertium {

namespace criteria = constants::convergence;

ConvergenceTest::ConvergenceTest(const NonlinearSystem &system, double tolerance,
                                 const Vector &start)
    : system(system), tolerance(tolerance), start(start) {}

void ConvergenceTest::measure(const Vector &x) {
  const SystemLayout &layout = system.layout();
  const std::array<double, n_fields> scales = system.roundoff_scales(x);
  std::vector<double> squares(3 * n_fields);
  for (const Field field : all_fields)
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
  for (const Field field : all_fields) {
    Norms &norms = fields[field];
    norms = {std::sqrt(squares[3 * field]), std::sqrt(squares[3 * field + 1]),
             criteria::roundoff_epsilons * std::numeric_limits<double>::epsilon() *
                 std::sqrt(squares[3 * field + 2])};

    // The heat of friction and of plastic flow has the noise of the forces.
    const Norms &forces = fields[displacement_field];
    const bool inherits_noise =
        field == temperature_field && forces.terms > 0 && forces.is_at_roundoff();
    const double reach = std::max(criteria::roundoff_reach * norms.roundoff,
                                  inherits_noise ? criteria::inherited_noise * norms.terms : 0);
    if (norms.residual < reach && previous[field].residual > 0 &&
        norms.residual > previous[field].residual / criteria::stagnation &&
        previous[field].residual < reach &&
        norms.residual < criteria::stagnation * previous[field].residual)
      norms.roundoff = std::max(norms.roundoff, norms.residual);
  }
}

double ConvergenceTest::relative_residual(Field field) const {
  return fields[field].is_at_roundoff() ? 0 : fields[field].residual / fields[field].terms;
}

double ConvergenceTest::relative_residual() const {
  return std::max({relative_residual(displacement_field), relative_residual(auxiliary_field),
                   relative_residual(temperature_field)});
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
  if (relative_residual() > tolerance)
    return false;

  const SystemLayout &layout = system.layout();
  Vector error(layout.partition);
  solver.estimate(right_side, error);
  std::vector<double> largest(2 * n_fields);
  for (const Field field : all_fields)
    for (unsigned int row = layout.fields[field].begin; row < layout.fields[field].end; ++row) {
      largest[field] = std::max(largest[field], std::abs(error.local_element(row)));
      largest[n_fields + field] = std::max(
          largest[n_fields + field], std::abs(x.local_element(row) - start.local_element(row)));
    }
  dealii::Utilities::MPI::max(largest, layout.communicator(), largest);
  const std::array<double, n_fields> scales = system.roundoff_scales(x);
  for (const Field field : all_fields)
    if (!fields[field].is_at_roundoff() &&
        largest[field] > criteria::error_allowance * tolerance * largest[n_fields + field] +
                             criteria::resolution * scales[field])
      return false;
  return true;
}

} // namespace tertium
