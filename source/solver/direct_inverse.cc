#include "solver/block_inverse.h"
#include "solver/factorization.h"
#include "solver/tied_entries.h"

#include <optional>

namespace tertium {
namespace {

/// Single precision pays once the dense work outweighs the extra Krylov iterations.
constexpr double single_precision_operations = 2e9;

class DirectInverse : public BlockInverse {
public:
  DirectInverse(const SystemLayout &layout, const Tangent &tangent, Range rows, double max_bytes,
                bool keeps_zeros)
      : tangent(tangent), matrix(tangent.stored), max_bytes(max_bytes), scaling(matrix.partition) {
    for (unsigned int row = rows.begin; row < rows.end; ++row)
      if (!layout.prescribed[row])
        free_rows.push_back(row);
    const std::vector<int> numbers = number_consecutively(matrix.partition, free_rows);
    std::vector<int> entry_rows;
    std::vector<int> entry_columns;
    for (const unsigned int row : free_rows)
      for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
        if (const int column = numbers[matrix.columns[entry]];
            column >= 0 && (column <= numbers[row] || !layout.is_symmetric) &&
            (keeps_zeros || matrix.values[entry] != 0)) {
          entry_rows.push_back(numbers[row]);
          entry_columns.push_back(column);
          positions.push_back(entry);
        }
    tied.emplace(tangent, numbers, layout.is_symmetric);
    for (const auto &[row, column] : tied->entries) {
      entry_rows.push_back(numbers[row]);
      entry_columns.push_back(numbers[column]);
    }
    pattern.emplace(matrix.communicator(), free_rows.size(), std::move(entry_rows),
                    std::move(entry_columns), layout.is_symmetric, max_bytes);

    analyse(false);
    if (factors->operations > single_precision_operations)
      analyse(true);
    if (factors->bytes > max_bytes)
      throw FactorsTooLarge();
  }

  bool update() override {
    // A unit diagonal keeps the entries within the range of floats in any units.
    for (const unsigned int row : free_rows)
      scaling.local_element(row) = 1 / std::sqrt(std::abs(tangent.diagonal(row)) + 1e-300);
    scaling.update_ghost_values();
    values.resize(positions.size());
    std::size_t k = 0;
    for (const unsigned int row : free_rows)
      for (; k < positions.size() && positions[k] < matrix.row_starts[row + 1]; ++k)
        values[k] = scaling.local_element(row) * matrix.values[positions[k]] *
                    scaling.local_element(matrix.columns[positions[k]]);
    tied->append_values(values);
    for (const auto &[row, column] : tied->entries)
      values[k++] *= scaling.local_element(row) * scaling.local_element(column);
    scaling.zero_out_ghost_values();

    const bool is_regular = factors->factorize(values);
    return (!is_regular || is_indefinite()) && sharpen() ? factors->factorize(values) : is_regular;
  }

  bool sharpen() override {
    if (!is_single || 2 * factors->bytes > max_bytes)
      return false;
    analyse(false);
    return true;
  }

  void apply(const Vector &right_side, Vector &result) override {
    work.resize(free_rows.size());
    for (std::size_t k = 0; k < free_rows.size(); ++k)
      work[k] = scaling.local_element(free_rows[k]) * right_side.local_element(free_rows[k]);
    factors->solve(work);
    for (std::size_t k = 0; k < free_rows.size(); ++k)
      result.local_element(free_rows[k]) = scaling.local_element(free_rows[k]) * work[k];
  }

  double update_cost() const override {
    // A solve is bound by memory and runs far below the speed of the dense factorization.
    return 3 + factors->operations / (100 * factors->factor_entries + 1);
  }

  bool is_indefinite() const override { return factors->negative_pivots > 0; }

private:
  void analyse(bool single_precision) {
    is_single = single_precision;
    factors.reset();
    factors = Factorization::make(*pattern, is_single);
  }

  const Tangent &tangent;
  const SparseMatrix &matrix;
  const double max_bytes;
  bool is_single = false;
  Vector scaling;
  std::vector<unsigned int> free_rows;
  std::vector<int> positions;
  std::vector<double> values, work;
  std::optional<TiedEntries> tied;
  std::optional<FactorPattern> pattern;
  std::unique_ptr<Factorization> factors;
};

} // namespace

std::unique_ptr<BlockInverse> make_direct_inverse(const SystemLayout &layout,
                                                  const Tangent &tangent, Range rows,
                                                  double max_bytes) {
  return std::make_unique<DirectInverse>(layout, tangent, rows, max_bytes, true);
}

std::unique_ptr<BlockInverse> make_decoupled_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent, Range rows) {
  return std::make_unique<DirectInverse>(layout, tangent, rows,
                                         std::numeric_limits<double>::infinity(), false);
}

} // namespace tertium
