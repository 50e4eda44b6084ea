#include "solver/symmetric_factorization.h"

#include "base/collective.h"

#include <dmumps_c.h>
#include <metis.h>

#include <new>
#include <numeric>

namespace tertium {
namespace {

/// The position of each row in the order of elimination. All indices count from 1.
std::vector<int> nested_dissection(int size, const std::vector<int> &rows,
                                   const std::vector<int> &columns) {
  std::vector<idx_t> starts(size + 2);
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (rows[k] != columns[k]) {
      ++starts[rows[k] + 1];
      ++starts[columns[k] + 1];
    }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<idx_t> neighbours(starts.back());
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (rows[k] != columns[k]) {
      neighbours[starts[rows[k]]++] = columns[k] - 1;
      neighbours[starts[columns[k]]++] = rows[k] - 1;
    }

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

} // namespace

struct SymmetricFactorization::Mumps {
  enum Job { start = -1, finish = -2, analyse = 1, factorize = 2, solve = 3 };

  // The manual counts from 1.
  int &control(int number) { return data.icntl[number - 1]; }
  int info(int number) const { return data.infog[number - 1]; }

  void run(Job job) {
    data.job = job;
    if (data.n > 0 || job == start || job == finish)
      dmumps_c(&data);
    constexpr int allocation_failed = -13;
    if (info(1) == allocation_failed && job != finish)
      throw std::bad_alloc();
  }

  DMUMPS_STRUC_C data{};
  MPI_Comm communicator = MPI_COMM_NULL;
  std::vector<int> rows, columns, order;
  std::vector<int> counts, starts;
  std::vector<double> whole_vector;
};

SymmetricFactorization::SymmetricFactorization(MPI_Comm communicator, int n_rows,
                                               std::vector<int> rows, std::vector<int> columns)
    : mumps(std::make_unique<Mumps>()) {
  mumps->communicator = communicator;
  mumps->counts = gather_items(communicator, std::vector{n_rows}, true);
  mumps->starts.resize(mumps->counts.size() + 1);
  std::partial_sum(mumps->counts.begin(), mumps->counts.end(), mumps->starts.begin() + 1);
  const int size = mumps->starts.back();
  for (std::vector<int> *indices : {&rows, &columns})
    for (int &index : *indices)
      ++index;
  {
    const std::vector<int> all_rows = gather_items(communicator, rows, false);
    const std::vector<int> all_columns = gather_items(communicator, columns, false);
    on_first_rank(communicator, [&] {
      mumps->order = nested_dissection(size, all_rows, all_columns);
      mumps->whole_vector.resize(size);
    });
  }
  mumps->rows = std::move(rows);
  mumps->columns = std::move(columns);

  DMUMPS_STRUC_C &data = mumps->data;
  data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(communicator));
  data.par = 1;
  data.sym = 1; // no pivoting: negative pivots are counted, and GMRES mends the lost digits
  mumps->run(Mumps::start);
  for (const int stream : {1, 2, 3, 4})
    mumps->control(stream) = 0;
  mumps->control(7) = 1;  // our ordering
  mumps->control(8) = 0;  // no scaling
  mumps->control(13) = 1; // no ScaLAPACK, which would stop at a negative pivot
  mumps->control(18) = 3; // distributed entries
  mumps->control(28) = 1; // sequential analysis
  data.n = size;
  data.nnz_loc = static_cast<MUMPS_INT8>(mumps->rows.size());
  data.irn_loc = mumps->rows.data();
  data.jcn_loc = mumps->columns.data();
  data.perm_in = mumps->order.data();
  data.rhs = mumps->whole_vector.data();
  mumps->run(Mumps::analyse);
}

SymmetricFactorization::~SymmetricFactorization() {
  mumps->data.job = Mumps::finish;
  dmumps_c(&mumps->data);
}

bool SymmetricFactorization::factorize(std::vector<double> &values) {
  mumps->data.a_loc = values.data();
  mumps->run(Mumps::factorize);
  const auto needs_more_workspace = [&] {
    const int error = mumps->info(1);
    return error == -8 || error == -9 || error == -17 || error == -20;
  };
  for (int attempt = 0; attempt < 5 && needs_more_workspace(); ++attempt) {
    mumps->control(14) = 2 * mumps->control(14) + 20;
    mumps->run(Mumps::factorize);
  }
  return mumps->info(1) >= 0;
}

void SymmetricFactorization::solve(std::vector<double> &values) {
  const int count = static_cast<int>(values.size());
  MPI_Gatherv(values.data(), count, MPI_DOUBLE, mumps->whole_vector.data(), mumps->counts.data(),
              mumps->starts.data(), MPI_DOUBLE, 0, mumps->communicator);
  mumps->run(Mumps::solve);
  MPI_Scatterv(mumps->whole_vector.data(), mumps->counts.data(), mumps->starts.data(), MPI_DOUBLE,
               values.data(), count, MPI_DOUBLE, 0, mumps->communicator);
}

int SymmetricFactorization::negative_pivots() const { return mumps->info(12); }

double SymmetricFactorization::operations() const { return mumps->data.rinfog[0]; }

double SymmetricFactorization::factor_entries() const {
  const int entries = mumps->info(20);
  return entries < 0 ? -1e6 * entries : entries;
}

double SymmetricFactorization::bytes() const { return 1e6 * mumps->info(17); }

} // namespace tertium
