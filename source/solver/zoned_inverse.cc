#include "solver/block_inverse.h"
#include "solver/symmetric_factorization.h"

#include "base/collective.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_Map.h>

#include <optional>

namespace tertium {
namespace {

/// Restricted additive Schwarz on the irregular zone: each rank factorizes its owned and ghost
/// unknowns there, and keeps the owned part of the solution.
class ZoneSolver {
public:
  ZoneSolver(const SystemLayout &layout, const SparseMatrix &matrix)
      : matrix(matrix), numbers(layout.prescribed.size(), -1) {
    std::vector<int> ghost_indices;
    for (const unsigned int entry : layout.irregular_zone)
      if (!layout.prescribed[entry]) {
        numbers[entry] = static_cast<int>(entries.size());
        entries.push_back(entry);
        if (!matrix.rows().contains(entry))
          ghost_indices.push_back(static_cast<int>(matrix.partition->local_to_global(entry)));
      }
    n_owned = entries.size() - ghost_indices.size();
    const Epetra_CrsMatrix &whole = matrix.epetra();
    const Epetra_Map ghost_map(-1, static_cast<int>(ghost_indices.size()), ghost_indices.data(), 0,
                               whole.Comm());
    importer = std::make_unique<Epetra_Import>(ghost_map, whole.RowMap());
  }

  bool update() {
    Epetra_CrsMatrix ghost_rows(Copy, static_cast<const Epetra_Map &>(importer->TargetMap()), 0);
    ghost_rows.Import(matrix.epetra(), *importer, Insert);

    bool is_regular = false;
    collectively(matrix.communicator(), [&] {
      std::vector<int> rows;
      std::vector<int> columns;
      values.clear();
      for_each_entry(ghost_rows, [&](int row, int column, double value) {
        if (column < 0 || column > row)
          return;
        values.push_back(value);
        if (!factors) {
          rows.push_back(row);
          columns.push_back(column);
        }
      });
      if (!factors) {
        pattern.emplace(MPI_COMM_SELF, entries.size(), std::move(rows), std::move(columns));
        factors = SymmetricFactorization::make(*pattern, false);
      }
      is_regular = factors->factorize(values);
    });
    indefinite = dealii::Utilities::MPI::max(factors->negative_pivots, matrix.communicator()) > 0;
    return dealii::Utilities::MPI::min(is_regular ? 1 : 0, matrix.communicator()) == 1;
  }

  /// Adds the solution for @p defect, of which only the owned entries in the zone matter.
  void correct(const Vector &defect, Vector &result) {
    defect.update_ghost_values();
    work.resize(entries.size());
    for (std::size_t k = 0; k < entries.size(); ++k)
      work[k] = defect.local_element(entries[k]);
    defect.zero_out_ghost_values();
    factors->solve(work);
    for (std::size_t k = 0; k < n_owned; ++k)
      result.local_element(entries[k]) += work[k];
  }

  bool holds(unsigned int entry) const { return numbers[entry] >= 0; }

  bool indefinite = false;

private:
  template <typename Visit>
  void for_each_entry(const Epetra_CrsMatrix &ghost_rows, const Visit &visit) const {
    for (std::size_t k = 0; k < n_owned; ++k)
      for (int e = matrix.row_starts[entries[k]]; e < matrix.row_starts[entries[k] + 1]; ++e)
        visit(k, numbers[matrix.columns[e]], matrix.values[e]);
    for (int k = 0; k < ghost_rows.NumMyRows(); ++k) {
      int length = 0;
      double *row_values = nullptr;
      int *global_columns = nullptr;
      ghost_rows.ExtractGlobalRowView(ghost_rows.GRID(k), length, row_values, global_columns);
      for (int e = 0; e < length; ++e)
        if (const int column = matrix.epetra().LCID(global_columns[e]); column >= 0)
          visit(n_owned + k, numbers[column], row_values[e]);
    }
  }

  const SparseMatrix &matrix;
  std::vector<int> numbers;          // by local index
  std::vector<unsigned int> entries; // the owned ones first
  std::size_t n_owned = 0;
  std::unique_ptr<Epetra_Import> importer;
  std::vector<double> values, work;
  std::optional<SymmetricPattern> pattern;
  std::unique_ptr<SymmetricFactorization> factors;
};

class ZonedInverse : public BlockInverse {
public:
  ZonedInverse(const SystemLayout &layout, const SparseMatrix &matrix)
      : layout(layout), matrix(matrix), zone(layout, matrix),
        multigrid(make_multigrid_inverse(layout, matrix, SystemLayout::primary)),
        sum(matrix.partition), defect(matrix.partition) {
    for (unsigned int row = 0; row < layout.energetic().end; ++row)
      if (zone.holds(row))
        zone_rows.push_back(row);
  }

  bool update() override { return refresh() && multigrid->update(); }
  bool refresh() override { return zone.update(); }

  void apply(const Vector &right_side, Vector &result) override {
    sum = 0;
    multigrid->apply(right_side, sum);
    sum.update_ghost_values();
    for (const unsigned int row : zone_rows)
      defect.local_element(row) =
          right_side.local_element(row) - matrix.row_product(row, sum.begin());
    sum.zero_out_ghost_values();
    zone.correct(defect, sum);
    std::copy_n(sum.begin(), layout.energetic().end, result.begin());
  }

  double update_cost() const override { return multigrid->update_cost(); }

  // A part of a positive definite matrix is positive definite.
  bool is_indefinite() const override { return zone.indefinite; }

private:
  const SystemLayout &layout;
  const SparseMatrix &matrix;
  ZoneSolver zone;
  std::unique_ptr<BlockInverse> multigrid;
  std::vector<unsigned int> zone_rows;
  Vector sum, defect;
};

} // namespace

std::unique_ptr<BlockInverse> make_zoned_inverse(const SystemLayout &layout,
                                                 const SparseMatrix &matrix) {
  return std::make_unique<ZonedInverse>(layout, matrix);
}

} // namespace tertium
