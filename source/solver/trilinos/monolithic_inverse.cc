#include "solver/trilinos/epetra_block.h"
#include "solver/trilinos/inverses.h"

#include <Amesos.h>
#include <Amesos_BaseSolver.h>
#include <Epetra_LinearProblem.h>
#include <Epetra_Vector.h>

namespace tertium {
namespace {

class MonolithicInverse : public BlockInverse {
public:
  MonolithicInverse(const SystemLayout &layout, const SparseMatrix &matrix)
      : block(layout, matrix, matrix.rows()), solution(block.epetra().RowMap()), known(solution),
        scaling(solution), problem(&block.epetra(), &solution, &known),
        solver(Amesos().Create(Amesos().Query("Amesos_Mumps") ? "Amesos_Mumps" : "Amesos_Klu",
                               problem)) {}

  bool update() override {
    // A unit diagonal makes the pivoting independent of the user's units.
    block.update();
    block.epetra().ExtractDiagonalCopy(scaling);
    for (int row = 0; row < scaling.MyLength(); ++row)
      scaling[row] = scaling[row] != 0 ? 1 / std::sqrt(std::abs(scaling[row])) : 1;
    block.epetra().LeftScale(scaling);
    block.epetra().RightScale(scaling);
    if (!is_analysed)
      is_analysed = solver->SymbolicFactorization() == 0;
    return is_analysed && solver->NumericFactorization() == 0;
  }

  void apply(const Vector &right_side, Vector &result) override {
    for (int row = 0; row < known.MyLength(); ++row)
      known[row] = scaling[row] * right_side.local_element(row);
    solver->Solve();
    for (int row = 0; row < known.MyLength(); ++row)
      result.local_element(row) = scaling[row] * solution[row];
  }

  double update_cost() const override { return 6; }

private:
  EpetraBlock block;
  Epetra_Vector solution, known, scaling;
  Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
  bool is_analysed = false;
};

} // namespace

std::unique_ptr<BlockInverse> make_monolithic_inverse(const SystemLayout &layout,
                                                      const SparseMatrix &matrix) {
  return std::make_unique<MonolithicInverse>(layout, matrix);
}

} // namespace tertium
