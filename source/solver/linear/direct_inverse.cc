#include "solver/linear/block_inverse.h"
#include "solver/linear/coupling_entries.h"
#include "solver/linear/factorization.h"

#include <optional>

namespace tertium {
namespace {

/// Single precision pays once the dense work outweighs the extra Krylov iterations.
constexpr double single_precision_operations = 2e9;

class DirectInverse : public BlockInverse {
public:
  DirectInverse(const SystemLayout &layout, const Tangent &tangent, Range rows, double max_bytes,
                bool keeps_zeros)
      : tangent(tangent), matrix(tangent.stored), couplings(*tangent.couplings),
        is_symmetric(layout.is_symmetric), max_bytes(max_bytes), scaling(matrix.partition) {
    for (unsigned int row = rows.begin; row < rows.end; ++row)
      if (!layout.prescribed[row])
        free_rows.push_back(row);
    numbers = number_consecutively(matrix.partition, free_rows);
    for (const unsigned int row : free_rows)
      for (int entry = matrix.row_starts[row]; entry < matrix.row_starts[row + 1]; ++entry)
        if (const int column = numbers[matrix.columns[entry]];
            column >= 0 && (column <= numbers[row] || !is_symmetric) &&
            (keeps_zeros || matrix.values[entry] != 0))
          positions.push_back(entry);
    follow_couplings();
  }

  bool update() override {
    if (known_revision != couplings.revision())
      follow_couplings();

    // A unit diagonal keeps the entries within the range of floats in any units.
    for (const unsigned int row : free_rows)
      scaling.local_element(row) = 1 / std::sqrt(std::abs(tangent.diagonal(row)) + 1e-300);
    values.assign(positions.size() + places.size(), 0);
    {
      const WithGhosts scales(scaling);
      for_each_stored([&](std::size_t k, unsigned int row, int column) {
        values[k] = scales.values()[row] * matrix.values[positions[k]] * scales.values()[column];
      });
    }
    if (couplings.exist()) {
      const Vector scales = ghosted_on(couplings.reach, scaling);
      const std::vector<double> more = coupled->values();
      for (std::size_t k = 0; k < more.size(); ++k) {
        const auto [row, column] = coupled->entries[k];
        values[positions.size() + slots[k]] =
            scales.local_element(row) * more[k] * scales.local_element(column);
      }
    }

    const bool is_regular = factors->factorize(values);
    return (!is_regular || is_indefinite()) && sharpen() ? factors->factorize(values) : is_regular;
  }

  bool sharpen() override {
    if (!is_single || !factors->fits_in(max_bytes / 2))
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

  double operations() const { return factors->operations; }

  bool is_indefinite() const override { return factors->negative_pivots > 0; }

private:
  using Place = std::pair<int, int>; // a row and a column, by their numbers

  /// Calls visit(k, row, column) for each of the #positions.
  template <typename Visit>
  void for_each_stored(const Visit &visit) const {
    std::size_t k = 0;
    for (const unsigned int row : free_rows)
      for (; k < positions.size() && positions[k] < matrix.row_starts[row + 1]; ++k)
        visit(k, row, matrix.columns[positions[k]]);
  }

  /// The analysis is kept for as long as it has a place for each entry of the couplings.
  void follow_couplings() {
    const std::vector<int> reached = number_consecutively(couplings.reach, free_rows);
    coupled.emplace(couplings, reached, is_symmetric);
    std::vector<Place> needed;
    for (const auto &[row, column] : coupled->entries)
      needed.emplace_back(reached[row], reached[column]);
    std::vector<Place> sorted = needed;
    std::sort(sorted.begin(), sorted.end());
    const bool fits =
        factors && std::includes(places.begin(), places.end(), sorted.begin(), sorted.end());
    if (dealii::Utilities::MPI::min(fits ? 1 : 0, matrix.communicator()) == 0) {
      places = std::move(sorted);
      make_pattern();
    }
    slots.clear();
    for (const Place &place : needed)
      slots.push_back(std::lower_bound(places.begin(), places.end(), place) - places.begin());
    known_revision = couplings.revision();
  }

  void make_pattern() {
    std::vector<int> rows;
    std::vector<int> columns;
    for_each_stored([&](std::size_t, unsigned int row, int column) {
      rows.push_back(numbers[row]);
      columns.push_back(numbers[column]);
    });
    for (const auto &[row, column] : places) {
      rows.push_back(row);
      columns.push_back(column);
    }
    factors.reset();
    pattern.emplace(matrix.communicator(), free_rows.size(), std::move(rows), std::move(columns),
                    is_symmetric, max_bytes);
    analyse(false);
    if (factors->operations > single_precision_operations)
      analyse(true);
    if (!factors->fits_in(max_bytes))
      throw FactorsTooLarge();
  }

  void analyse(bool single_precision) {
    is_single = single_precision;
    factors.reset();
    factors = Factorization::make(*pattern, is_single);
  }

  const Tangent &tangent;
  const SparseMatrix &matrix;
  const Couplings &couplings;
  const bool is_symmetric;
  const double max_bytes;
  bool is_single = false;
  Vector scaling;
  std::vector<unsigned int> free_rows;
  std::vector<int> numbers;   // by local index
  std::vector<int> positions; // of the stored entries that it takes

  std::size_t known_revision = 0;
  std::optional<CouplingEntries> coupled;
  std::vector<Place> places;      // that the pattern has for those, rising
  std::vector<std::size_t> slots; // of each among the places

  std::vector<double> values, work;
  std::optional<FactorPattern> pattern;
  std::unique_ptr<Factorization> factors;
};

} // namespace

std::unique_ptr<BlockInverse> make_direct_inverse(const SystemLayout &layout,
                                                  const Tangent &tangent, Range rows,
                                                  double max_bytes) {
  return std::make_unique<DirectInverse>(layout, tangent, rows, max_bytes, true);
}

std::unique_ptr<BlockInverse> make_cheap_direct_inverse(const SystemLayout &layout,
                                                        const Tangent &tangent, Range rows,
                                                        double most_operations) {
  auto inverse = std::make_unique<DirectInverse>(layout, tangent, rows,
                                                 std::numeric_limits<double>::infinity(), true);
  return inverse->operations() <= most_operations ? std::move(inverse) : nullptr;
}

std::unique_ptr<BlockInverse> make_decoupled_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent, Range rows) {
  return std::make_unique<DirectInverse>(layout, tangent, rows,
                                         std::numeric_limits<double>::infinity(), false);
}

} // namespace tertium
