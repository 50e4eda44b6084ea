#include "solver/linear/linear_solver.h"

#include <tertium/base/errors.h>

#include "base/text.h"
#include "solver/linear/factorization.h"
#include "solver/linear/gmres.h"
#include "solver/trilinos/inverses.h"

namespace tertium {
namespace {

/// The Krylov iterations allowed with fresh multigrid, with fresh factors, and for the heat alone.
constexpr unsigned int most_multigrid_iterations = 200;
constexpr unsigned int most_direct_iterations = 30;

/// ML stalls where couplings tie the temperatures of unlike meshes, as perfect contact does. Up to
/// this many, they are factorized instead.
constexpr unsigned int most_direct_temperatures = 50000;

/// Roundoff can keep a tight tolerance out of reach. Newton's method copes if this much is left.
constexpr double usable_remainder = 0.1;

/// A preconditioner that costs more iterations than this is tried again even after a jump. Factors
/// are not if gaps have closed, which makes them many decades stiffer.
constexpr double dear_update = 7;

GlobalDof count_free(const SystemLayout &layout, Range rows) {
  const auto first = layout.prescribed.begin();
  return dealii::Utilities::MPI::sum(
      static_cast<GlobalDof>(std::count(first + rows.begin, first + rows.end, false)),
      layout.communicator());
}

/// In 2D the factors stay small for long. In 3D multigrid wins early, but less so with the wide
/// rows of quadratic elements.
LinearMethod choose_method(const SystemLayout &layout, const SparseMatrix &matrix) {
  const double rows = layout.partition->size();
  const double row_length =
      dealii::Utilities::MPI::sum<double>(matrix.values.size(), layout.communicator()) / rows;
  const double limit = layout.components == 2 ? 2e6 : row_length > 140 ? 4e4 : 1.5e4;
  return rows < limit ? LinearMethod::direct : LinearMethod::multigrid;
}

} // namespace

void LinearSolverSettings::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Linear solver", name,
                    "direct factorizes the diagonal blocks, amg uses multigrid, and automatic "
                    "picks one by size and falls back to the other. monolithic factorizes the "
                    "whole tangent by LU, which is slow.",
                    dealii::Patterns::Selection("automatic|direct|amg|monolithic"));
}

LinearMethod LinearSolverSettings::method() const {
  return name == "direct"       ? LinearMethod::direct
         : name == "amg"        ? LinearMethod::multigrid
         : name == "monolithic" ? LinearMethod::monolithic
                                : LinearMethod::automatic;
}

LinearSolver::LinearSolver(const NonlinearSystem &system, LinearMethod method, double max_bytes,
                           Progress &progress)
    : system(system), layout(system.layout()), progress(progress),
      is_automatic(method == LinearMethod::automatic), max_bytes(max_bytes),
      method(is_automatic ? choose_method(layout, system.tangent().stored) : method),
      has_diffusive(count_free(layout, layout.fields[temperature_field]) > 0),
      weights(layout.partition), defect(layout.partition), heat_by_motion(layout.partition) {
  const Range rows = layout.fields[temperature_field];
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    heat_entries.emplace_back(system.tangent().stored.position_from(row, rows.begin),
                              system.tangent().stored.position_from(row, rows.end));
}

std::string LinearSolver::method_name() const {
  return method == LinearMethod::direct      ? "direct"
         : method == LinearMethod::multigrid ? "amg"
                                             : "monolithic";
}

void LinearSolver::build(LinearMethod new_method) {
  const Progress::Timer timer(progress, "Solver analysis");
  const Tangent &tangent = system.tangent();
  const Range diffusive = layout.fields[temperature_field];
  std::unique_ptr<BlockInverse> new_first;
  std::unique_ptr<BlockInverse> new_second;
  if (new_method == LinearMethod::monolithic) {
    new_first = make_monolithic_inverse(layout, tangent);
  } else if (new_method == LinearMethod::direct) {
    new_first = make_direct_inverse(layout, tangent, layout.energetic(), max_bytes);
    if (has_diffusive)
      new_second = make_direct_inverse(layout, tangent, diffusive, max_bytes);
  } else {
    new_first = make_cycle_inverse(layout, tangent);
    if (has_diffusive && tangent.couplings->exist() &&
        count_free(layout, diffusive) <= most_direct_temperatures)
      new_second =
          make_direct_inverse(layout, tangent, diffusive, std::numeric_limits<double>::infinity());
    else if (has_diffusive)
      new_second = make_multigrid_inverse(layout, tangent, temperature_field);
  }
  first = std::move(new_first);
  second = std::move(new_second);
  method = new_method;
  has_factors = false;
}

LinearSolver::Outcome LinearSolver::solve(const Vector &right_side, double tolerance,
                                          bool tangent_jumped, Vector &solution) {
  try {
    if (!first)
      build(method);
    if (const std::size_t revision = system.tangent().couplings->revision();
        std::exchange(known_couplings, revision) != revision)
      has_factors = false;
    const Outcome outcome =
        solve_by_present_method(right_side, tolerance, tangent_jumped, solution);
    if (outcome != Outcome::failed || !is_automatic || method != LinearMethod::multigrid ||
        !direct_fits)
      return outcome;
    progress.notice(
        "Multigrid does not converge on this tangent; going on with the direct solver.");
    method = LinearMethod::direct;
    first.reset();
  } catch (const FactorsTooLarge &) {
    if (method != LinearMethod::direct)
      throw;
    if (!is_automatic)
      throw RunError("The direct solver's factors do not fit in memory. Set 'Linear solver' to "
                     "amg or automatic, or use more nodes.");
    progress.notice("The direct solver's factors do not fit in memory; going on with multigrid.");
    direct_fits = false;
    method = LinearMethod::multigrid;
    first.reset();
  }
  second.reset();
  return solve(right_side, tolerance, tangent_jumped, solution);
}

void LinearSolver::start_afresh() {
  if (first)
    first->sharpen();
  has_factors = false;
}

bool LinearSolver::renew(bool completely) {
  const Progress::Timer timer(progress,
                              completely ? "Preconditioner setup" : "Preconditioner reuse");
  has_factors = completely ? first->update() && (!second || second->update()) : first->refresh();
  if (completely && has_factors && method == LinearMethod::multigrid)
    progress.detail(
        formatted("multigrid: %u unknowns on the coarsest level", first->coarsest_size()));
  return has_factors;
}

LinearSolver::Outcome LinearSolver::solve_by_present_method(const Vector &right_side,
                                                            double tolerance, bool tangent_jumped,
                                                            Vector &solution) {
  // Old factors serve until they have cost as many extra iterations as new ones would.
  const bool is_multigrid = method == LinearMethod::multigrid;
  const double budget = first->update_cost();
  const double decades = -std::log10(tolerance);
  solution = 0;
  if (has_factors && wasted_iterations < budget &&
      (!tangent_jumped || (budget > dear_update && (is_multigrid || !layout.has_slacks))) &&
      (is_multigrid || !first->is_indefinite()) && renew(false)) {
    if (first->is_indefinite())
      return Outcome::indefinite;
    choose_weights(right_side);
    const double expected = iterations_per_decade * decades;

    // To give up loses the Krylov space, which a new multigrid needs long to win back.
    const double patience = expected + (is_multigrid ? 2 : 1) * budget + 2;
    const double left =
        iterate(right_side, tolerance, static_cast<unsigned int>(patience), solution);
    wasted_iterations += std::max(0.0, last_iterations - expected - 1);
    if (left <= tolerance)
      return Outcome::solved;
    if (!(left < 1))
      solution = 0;
  }

  if (!renew(true))
    return Outcome::indefinite;
  if (first->is_indefinite())
    return Outcome::indefinite;
  choose_weights(right_side);
  const bool is_from_zero = solution.all_zero();
  if (is_from_zero && !is_multigrid) {
    // Fresh factors often need no iteration at all.
    const Progress::Timer timer(progress, "Krylov iterations");
    estimate(right_side, solution);
    ++progress.krylov_iterations;
  }
  const double left = iterate(right_side, tolerance,
                              is_multigrid || layout.has_penalties ? most_multigrid_iterations
                                                                   : most_direct_iterations,
                              solution);
  if (!is_multigrid && (left > tolerance || last_iterations > 4 + 2 * decades) &&
      first->sharpen()) {
    has_factors = false;
    return solve_by_present_method(right_side, tolerance, true, solution);
  }
  if (is_from_zero)
    iterations_per_decade = last_iterations / decades;
  wasted_iterations = 0;

  return left <= std::max(tolerance, usable_remainder) ? Outcome::solved : Outcome::failed;
}

bool LinearSolver::solve_at_solution(const Vector &right_side, double tolerance, Vector &solution) {
  const unsigned int counted = progress.krylov_iterations;
  bool is_solved = solve(right_side, tolerance, false, solution) == Outcome::solved;
  if (!is_solved && has_factors) {
    choose_weights(right_side);
    solution = 0;
    is_solved =
        iterate(right_side, tolerance, most_multigrid_iterations, solution) < usable_remainder;
  }
  progress.krylov_iterations = counted;
  return is_solved;
}

void LinearSolver::estimate(const Vector &right_side, Vector &solution) {
  solution = 0;
  first->apply(right_side, solution);
  if (!second)
    return;
  const Range rows = layout.fields[temperature_field];
  const SparseMatrix &matrix = system.tangent().stored;
  {
    const WithGhosts known(solution);
    for (unsigned int row = rows.begin; row < rows.end; ++row) {
      const auto [own, ghosts] = heat_entries[row - rows.begin];
      heat_by_motion.local_element(row) =
          matrix.product_of(matrix.row_starts[row], own, known.values());
      defect.local_element(row) =
          heat_by_motion.local_element(row) +
          matrix.product_of(ghosts, matrix.row_starts[row + 1], known.values());
    }
  }
  system.tangent().couplings->add_product(rows, solution, defect);
  for (unsigned int row = rows.begin; row < rows.end; ++row)
    defect.local_element(row) = right_side.local_element(row) - defect.local_element(row);
  second->apply(defect, solution);
}

void LinearSolver::multiply_estimate(const Vector &estimate, Vector &product) const {
  const Tangent &tangent = system.tangent();
  const SparseMatrix &matrix = tangent.stored;
  if (!second) {
    tangent.multiply(matrix.rows(), estimate, product);
    return;
  }
  matrix.multiply(layout.energetic(), estimate, product);
  {
    const Range rows = layout.fields[temperature_field];
    const WithGhosts known(estimate);
    for (unsigned int row = rows.begin; row < rows.end; ++row)
      product.local_element(row) = heat_by_motion.local_element(row) +
                                   matrix.product_of(heat_entries[row - rows.begin].first,
                                                     matrix.row_starts[row + 1], known.values());
  }
  tangent.couplings->add_product(matrix.rows(), estimate, product);
}

void LinearSolver::choose_weights(const Vector &right_side) {
  // Each row is scaled by its diagonal, and each block by the size of its terms, so that the norm
  // has no units and neither block hides the other.
  const Tangent &matrix = system.tangent();
  const Range diffusive = layout.fields[temperature_field];
  Vector induced(layout.partition);
  if (has_diffusive) {
    // What the change in the temperature will ask of the others, to within a modest factor.
    for (unsigned int row = diffusive.begin; row < diffusive.end; ++row)
      weights.local_element(row) =
          layout.prescribed[row] ? 0 : right_side.local_element(row) / matrix.diagonal(row);
    std::fill_n(weights.begin(), diffusive.begin, 0.0);
    matrix.multiply(layout.energetic(), weights, induced);
  }

  std::vector<double> squares(2);
  for (unsigned int row = 0; row < diffusive.end; ++row) {
    const double diagonal = std::abs(matrix.diagonal(row));
    const double weight = layout.prescribed[row] || diagonal == 0 ? 0 : 1 / std::sqrt(diagonal);
    const double size = system.residual().magnitude.local_element(row) +
                        std::abs(right_side.local_element(row)) +
                        std::abs(induced.local_element(row));
    weights.local_element(row) = weight;
    squares[diffusive.contains(row) ? 1 : 0] += weight * weight * size * size;
  }
  dealii::Utilities::MPI::sum(squares, layout.communicator(), squares);
  for (unsigned int row = 0; row < diffusive.end; ++row)
    if (const double square = squares[diffusive.contains(row) ? 1 : 0]; square > 0)
      weights.local_element(row) /= std::sqrt(square);
}

double LinearSolver::iterate(const Vector &right_side, double tolerance,
                             unsigned int max_iterations, Vector &solution) {
  const Progress::Timer timer(progress, "Krylov iterations");
  Vector weighted = right_side;
  weighted.scale(weights);
  const double norm = weighted.l2_norm();
  last_iterations = 0;
  if (norm == 0)
    return 0;

  Vector unweighted(layout.partition);
  const auto product = [&](const Vector &x, Vector &result) {
    system.multiply(x, result);
    result.scale(weights);
  };
  const auto preconditioned_product = [&](const Vector &x, Vector &direction, Vector &result) {
    for (unsigned int row = 0; row < x.locally_owned_size(); ++row) {
      const double weight = weights.local_element(row);
      unweighted.local_element(row) = weight != 0 ? x.local_element(row) / weight : 0;
    }
    estimate(unweighted, direction);
    multiply_estimate(direction, result);
    system.add_remainder(direction, result);
    result.scale(weights);
    ++last_iterations;
  };

  const double left = solve_by_gmres(product, preconditioned_product, weighted, tolerance * norm,
                                     max_iterations, solution);
  progress.krylov_iterations += last_iterations;
  return std::isfinite(solution.l1_norm()) ? left / norm : std::numeric_limits<double>::infinity();
}

} // namespace tertium
