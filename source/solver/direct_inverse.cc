#include "solver/block_inverse.h"
#include "solver/submatrix.h"
#include "solver/symmetric_factorization.h"

namespace tertium {
namespace {

class DirectInverse : public BlockInverse {
public:
  DirectInverse(const SystemLayout &layout, const SparseMatrix &matrix, Range rows,
                double max_bytes)
      : matrix(matrix) {
    for (unsigned int row = rows.begin; row < rows.end; ++row)
      if (!layout.prescribed[row])
        free_rows.push_back(row);
    const std::vector<int> numbers = number_consecutively(matrix.partition, free_rows);
    std::vector<int> entry_rows;
    std::vector<int> entry_columns;
    for (const unsigned int row : free_rows)
      for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
        if (const int column = numbers[matrix.columns[entry]];
            column >= 0 && column <= numbers[row]) {
          entry_rows.push_back(numbers[row]);
          entry_columns.push_back(column);
          positions.push_back(entry);
        }
    factors = std::make_unique<SymmetricFactorization>(matrix.communicator(), free_rows.size(),
                                                       std::move(entry_rows),
                                                       std::move(entry_columns));
    if (factors->bytes() > max_bytes)
      throw std::bad_alloc();
  }

  bool update() override {
    values.resize(positions.size());
    for (std::size_t k = 0; k < positions.size(); ++k)
      values[k] = matrix.values[positions[k]];
    return factors->factorize(values);
  }

  void apply(const Vector &right_side, Vector &result) override {
    work.resize(free_rows.size());
    for (std::size_t k = 0; k < free_rows.size(); ++k)
      work[k] = right_side.local_element(free_rows[k]);
    factors->solve(work);
    for (std::size_t k = 0; k < free_rows.size(); ++k)
      result.local_element(free_rows[k]) = work[k];
  }

  double update_cost() const override {
    // A solve is bound by memory and runs far below the speed of the dense factorization.
    return 5 + factors->operations() / (60 * factors->factor_entries() + 1);
  }

  bool is_indefinite() const override { return factors->negative_pivots() > 0; }

private:
  const SparseMatrix &matrix;
  std::vector<unsigned int> free_rows;
  std::vector<int> positions;
  std::vector<double> values, work;
  std::unique_ptr<SymmetricFactorization> factors;
};

} // namespace

std::unique_ptr<BlockInverse> make_direct_inverse(const SystemLayout &layout,
                                                  const SparseMatrix &matrix, Range rows,
                                                  double max_bytes) {
  return std::make_unique<DirectInverse>(layout, matrix, rows, max_bytes);
}

} // namespace tertium
