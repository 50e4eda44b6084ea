#include "base/collective.h"
#include "base/no_index.h"
#include "solver/factorization.h"
#include "solver/trilinos/inverses.h"

#include <optional>

namespace tertium {
namespace {

/// Restricted additive Schwarz on the irregular zone: each rank factorizes its owned and ghost
/// unknowns there, and keeps the owned part of the solution.
class ZoneSolver {
public:
  ZoneSolver(const SystemLayout &layout, const SparseMatrix &matrix)
      : matrix(matrix), is_symmetric(layout.is_symmetric), numbers(layout.prescribed.size(), -1) {
    for (const unsigned int entry : layout.irregular_zone)
      if (!layout.prescribed[entry]) {
        numbers[entry] = static_cast<int>(entries.size());
        entries.push_back(entry);
        n_owned += matrix.rows().contains(entry) ? 1 : 0;
      }
    std::vector<int> rows;
    std::vector<int> columns;
    for (int k = 0; k < static_cast<int>(n_owned); ++k)
      for (int e = matrix.row_starts[entries[k]]; e < matrix.row_starts[entries[k] + 1]; ++e)
        if (const int column = numbers[matrix.columns[e]]; keeps(k, column)) {
          rows.push_back(k);
          columns.push_back(column);
          own_positions.push_back(e);
        }
    order_ghost_rows(rows, columns);
    collectively(matrix.communicator(), [&] {
      pattern.emplace(MPI_COMM_SELF, entries.size(), std::move(rows), std::move(columns),
                      is_symmetric);
      factors = Factorization::make(*pattern, false);
    });
  }

  bool update() {
    values.clear();
    for (const int position : own_positions)
      values.push_back(matrix.values[position]);
    Mail<double> outgoing;
    for (const auto &[rank, positions] : ordered_positions)
      for (const int position : positions)
        outgoing[rank].push_back(matrix.values[position]);
    for (const auto &[rank, delivered] : exchange_items(matrix.communicator(), outgoing))
      values.insert(values.end(), delivered.begin(), delivered.end());

    bool is_regular = false;
    collectively(matrix.communicator(), [&] { is_regular = factors->factorize(values); });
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
  bool keeps(int row, int column) const { return column >= 0 && (column <= row || !is_symmetric); }

  /// Agrees with the owners of the ghost rows on the entries that each update() sends.
  void order_ghost_rows(std::vector<int> &rows, std::vector<int> &columns) {
    struct Offer {
      GlobalDof row, column;
      int position;
    };
    const Partition &partition = matrix.partition;
    const Owners owners(partition);
    Mail<GlobalDof> wanted;
    for (std::size_t k = n_owned; k < entries.size(); ++k) {
      const GlobalDof row = partition->local_to_global(entries[k]);
      wanted[owners.of(row)].push_back(row);
    }
    Mail<Offer> offers;
    for (const auto &[rank, asked] : exchange_items(matrix.communicator(), wanted))
      for (const GlobalDof global : asked) {
        const unsigned int row = partition->global_to_local(global);
        for (int e = matrix.row_starts[row]; e < matrix.row_starts[row + 1]; ++e)
          offers[rank].push_back({global, partition->local_to_global(matrix.columns[e]), e});
      }
    Mail<int> orders;
    for (const auto &[rank, offered] : exchange_items(matrix.communicator(), offers))
      for (const Offer &offer : offered) {
        const int row = numbers[partition->global_to_local(offer.row)];
        if (const unsigned int column = local_index(partition, offer.column);
            column != no_index && keeps(row, numbers[column])) {
          rows.push_back(row);
          columns.push_back(numbers[column]);
          orders[rank].push_back(offer.position);
        }
      }
    ordered_positions = exchange_items(matrix.communicator(), orders);
  }

  const SparseMatrix &matrix;
  const bool is_symmetric;
  std::vector<int> numbers;          // by local index
  std::vector<unsigned int> entries; // the owned ones first
  std::size_t n_owned = 0;
  std::vector<int> own_positions;
  Mail<int> ordered_positions;
  std::vector<double> values, work;
  std::optional<FactorPattern> pattern;
  std::unique_ptr<Factorization> factors;
};

class ZonedInverse : public BlockInverse {
public:
  ZonedInverse(const SystemLayout &layout, const SparseMatrix &matrix)
      : layout(layout), matrix(matrix), zone(layout, matrix),
        multigrid(make_multigrid_inverse(layout, matrix, displacement_field)),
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
