#include "solver/linear/factorization.h"

#include "base/parallel/collective.h"

#include <dmumps_c.h>
#include <metis.h>
#include <smumps_c.h>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include <algorithm>
#include <cmath>
#include <limits>
#include <new>
#include <numeric>
#include <utility>

namespace tertium {
namespace {

/// The position of each row in the order of elimination. All indices count from 1.
std::vector<int> nested_dissection(int size, const std::vector<int> &rows,
                                   const std::vector<int> &columns) {
  std::vector<idx_t> starts(size + 2);
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (rows[k] > columns[k]) {
      ++starts[rows[k] + 1];
      ++starts[columns[k] + 1];
    }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<idx_t> neighbours(starts.back());
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (rows[k] > columns[k]) {
      neighbours[starts[rows[k]]++] = columns[k] - 1;
      neighbours[starts[columns[k]]++] = rows[k] - 1;
    }

  // An entry may have been given more than once.
  std::vector<int> last_rows(size, -1);
  idx_t kept = 0;
  for (idx_t row = 0, k = 0; row < size; starts[++row] = kept)
    for (; k < starts[row + 1]; ++k)
      if (std::exchange(last_rows[neighbours[k]], row) != row)
        neighbours[kept++] = neighbours[k];

  // METIS merges the unknowns of a node by itself, since they have the same neighbours.
  idx_t n = size;
  std::vector<idx_t> order(size);
  std::vector<idx_t> positions(size);
  std::iota(positions.begin(), positions.end(), 0);
  if (!neighbours.empty() && METIS_NodeND(&n, starts.data(), neighbours.data(), nullptr, nullptr,
                                          order.data(), positions.data()) != METIS_OK)
    throw std::bad_alloc();
  std::vector<int> result(positions.begin(), positions.end());
  for (int &position : result)
    ++position;
  return result;
}

/// Fill-in decays below the range of normal floats, where arithmetic is many times slower.
class FlushToZero {
#if defined(__SSE__)
public:
  FlushToZero() {
    _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON);
  }
  ~FlushToZero() {
    _MM_SET_FLUSH_ZERO_MODE(before);
  }
  FlushToZero(const FlushToZero &) = delete;
  FlushToZero &operator=(const FlushToZero &) = delete;

private:
  unsigned int before = _MM_GET_FLUSH_ZERO_MODE();
#endif
};

template <typename Real, typename Data, void (*call)(Data *)>
class Mumps final : public Factorization {
public:
  explicit Mumps(FactorPattern &pattern) : pattern(pattern) {
    data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(pattern.communicator));
    data.par = 1;
    // 1 means no pivoting: negative pivots are counted, and GMRES mends the lost digits.
    data.sym = pattern.is_symmetric ? 1 : 0;
    run(start);
    for (const int stream : {1, 2, 3, 4})
      control(stream) = 0;
    control(6) = 0;   // no other order of the columns
    control(7) = 1;   // our ordering
    control(8) = 0;   // no scaling
    control(13) = 1;  // no ScaLAPACK, which would stop at a negative pivot
    control(18) = 3;  // distributed entries
    control(20) = 10; // a distributed right-hand side
    control(21) = 1;  // and solution
    control(28) = 1;  // sequential analysis

    const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(pattern.communicator);
    own_rows.resize(pattern.starts[rank + 1] - pattern.starts[rank] +
                    1); // MUMPS wants one at least.
    std::iota(own_rows.begin(), own_rows.end(), pattern.starts[rank] + 1);
    right_side.resize(own_rows.size());
    data.nloc_rhs = static_cast<MUMPS_INT>(own_rows.size() - 1);
    data.lrhs_loc = static_cast<MUMPS_INT>(own_rows.size());
    data.irhs_loc = own_rows.data();
    data.rhs_loc = right_side.data();
    data.n = pattern.starts.back();
    data.nnz_loc = static_cast<MUMPS_INT8>(pattern.rows.size());
    data.irn_loc = pattern.rows.data();
    data.jcn_loc = pattern.columns.data();
    data.perm_in = pattern.order.data();
    data.nrhs = 1;
    run(analyse);
    operations = data.rinfog[0];
    factor_entries = info(20) < 0 ? -1e6 * info(20) : info(20);
    own_bytes = 1e6 * data.info[15 - 1];
  }

  ~Mumps() override {
    // It takes all ranks, and this one may be alone with its error.
    if (std::uncaught_exceptions() > 0 && pattern.starts.size() > 2)
      return;
    data.job = finish;
    call(&data);
  }
  Mumps(const Mumps &) = delete;
  Mumps &operator=(const Mumps &) = delete;

  bool factorize(const std::vector<double> &values) override {
    entries.assign(values.begin(), values.end());
    data.a_loc = entries.data();
    run(factor);
    for (int attempt = 0; attempt < 5 && needs_more_workspace(); ++attempt) {
      control(14) = 2 * control(14) + 20;
      run(factor);
    }
    if (needs_more_workspace())
      throw FactorsTooLarge();
    negative_pivots = pattern.is_symmetric ? info(12) : 0;
    return info(1) >= 0;
  }

  void solve(std::vector<double> &values) override {
    if (data.n == 0)
      return;
    double scale = std::numeric_limits<double>::min();
    for (const double value : values)
      scale = std::max(scale, std::abs(value));
    scale = dealii::Utilities::MPI::max(scale, pattern.communicator);
    for (std::size_t k = 0; k < values.size(); ++k)
      right_side[k] = static_cast<Real>(values[k] / scale);

    // Each rank gets the solution in the rows that it has eliminated.
    const int n_solved = data.info[23 - 1];
    solved_rows.resize(n_solved + 1);
    solution.resize(n_solved + 1);
    data.lsol_loc = n_solved + 1;
    data.isol_loc = solved_rows.data();
    data.sol_loc = solution.data();
    run(substitute);
    Mail<std::pair<int, Real>> outgoing;
    const std::vector<int> &starts = pattern.starts;
    const int first = own_rows.front();
    for (int k = 0; k < n_solved; ++k)
      if (const int row = solved_rows[k]; row >= first && row < own_rows.back())
        values[row - first] = scale * solution[k];
      else
        outgoing[std::lower_bound(starts.begin(), starts.end(), row) - starts.begin() - 1]
            .emplace_back(row, solution[k]);
    for (const auto &[row, value] : joined(exchange_items(pattern.communicator, outgoing)))
      values[row - first] = scale * value;
  }

  bool fits_in(double max_bytes) const override {
    if (std::isinf(max_bytes))
      return true;
    int fits = sum_on_machine(pattern.communicator, own_bytes) <= max_bytes ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &fits, 1, MPI_INT, MPI_MIN, pattern.communicator);
    return fits == 1;
  }

private:
  enum Job { start = -1, finish = -2, analyse = 1, factor = 2, substitute = 3 };

  // The manual counts from 1.
  int &control(int number) { return data.icntl[number - 1]; }
  int info(int number) const { return data.infog[number - 1]; }

  void run(Job job) {
    [[maybe_unused]] const FlushToZero flush;
    data.job = job;
    if (data.n > 0 || job == start)
      call(&data);
    if (has_status({-5, -7, -13, -19, -51}))
      throw FactorsTooLarge();
    const bool is_singular = has_status({-6, -10, -40});
    if (info(1) < 0 && (job != factor || !(is_singular || needs_more_workspace())))
      throw RunError("The direct solver MUMPS failed with INFOG(1) = " + std::to_string(info(1)) +
                     " and INFOG(2) = " + std::to_string(info(2)) + ". Try 'Linear solver = amg'.");
  }

  bool has_status(std::initializer_list<int> codes) const {
    return std::count(codes.begin(), codes.end(), info(1)) > 0;
  }
  bool needs_more_workspace() const { return has_status({-8, -9, -14, -15, -17, -20}); }

  FactorPattern &pattern;
  Data data{};
  double own_bytes = 0;                   // what the analysis expects this rank to need
  std::vector<int> own_rows, solved_rows; // counting from 1
  std::vector<Real> entries, right_side, solution;
};

} // namespace

FactorPattern::FactorPattern(MPI_Comm communicator, int n_rows, std::vector<int> entry_rows,
                             std::vector<int> entry_columns, bool is_symmetric, double max_bytes)
    : communicator(communicator), is_symmetric(is_symmetric), rows(std::move(entry_rows)),
      columns(std::move(entry_columns)),
      starts(gather_items(communicator, std::vector{n_rows}, true)) {
  starts.insert(starts.begin(), 0);
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  // METIS counts each entry twice, in 32 bits, and with its copies takes about this much for one.
  constexpr double bytes_per_entry = 40;
  auto n_entries = static_cast<double>(rows.size());
  sum_over_ranks(communicator, n_entries);
  MPI_Bcast(&max_bytes, 1, MPI_DOUBLE, 0, communicator);
  if (2 * n_entries > std::numeric_limits<int>::max() || bytes_per_entry * n_entries > max_bytes)
    throw FactorsTooLarge();
  for (std::vector<int> *indices : {&rows, &columns})
    for (int &index : *indices)
      ++index;
  const std::vector<int> all_rows = gather_items(communicator, rows, false);
  const std::vector<int> all_columns = gather_items(communicator, columns, false);
  on_first_rank(communicator,
                [&] { order = nested_dissection(starts.back(), all_rows, all_columns); });
}

bool FactorPattern::has_entries(const std::vector<int> &other_rows,
                                const std::vector<int> &other_columns) const {
  const auto agree = [](const std::vector<int> &own, const std::vector<int> &other) {
    return std::equal(own.begin(), own.end(), other.begin(), other.end(),
                      [](int from_one, int from_zero) { return from_one == from_zero + 1; });
  };
  return agree(rows, other_rows) && agree(columns, other_columns);
}

std::unique_ptr<Factorization> Factorization::make(FactorPattern &pattern, bool single_precision) {
  if (single_precision)
    return std::make_unique<Mumps<float, SMUMPS_STRUC_C, smumps_c>>(pattern);
  return std::make_unique<Mumps<double, DMUMPS_STRUC_C, dmumps_c>>(pattern);
}

} // namespace tertium
