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
  MonolithicInverse(const SystemLayout &layout, const Tangent &tangent)
      : couplings(*tangent.couplings), block(layout, tangent, tangent.stored.rows()),
        solution(block.epetra().RowMap()), known(solution), scaling(solution) {}

  bool update() override {
    if (couplings.revision() > 0)
      solver.reset(); // Their entries come in a new matrix each time.
    block.update();

    // A unit diagonal makes the pivoting independent of the user's units.
    block.epetra().ExtractDiagonalCopy(scaling);
    for (int row = 0; row < scaling.MyLength(); ++row)
      scaling[row] = scaling[row] != 0 ? 1 / std::sqrt(std::abs(scaling[row])) : 1;
    block.epetra().LeftScale(scaling);
    block.epetra().RightScale(scaling);
    return (solver || analyse()) && solver->NumericFactorization() == 0;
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
  bool analyse() {
    problem.SetOperator(&block.epetra());
    solver.reset(
        Amesos().Create(Amesos().Query("Amesos_Mumps") ? "Amesos_Mumps" : "Amesos_Klu", problem));
    if (solver->SymbolicFactorization() != 0)
      solver.reset();
    return solver != nullptr;
  }

  const Couplings &couplings;
  EpetraBlock block;
  Epetra_Vector solution, known, scaling;
  Epetra_LinearProblem problem{&block.epetra(), &solution, &known};
  std::unique_ptr<Amesos_BaseSolver> solver;
};

} // namespace

std::unique_ptr<BlockInverse> make_monolithic_inverse(const SystemLayout &layout,
                                                      const Tangent &tangent) {
  return std::make_unique<MonolithicInverse>(layout, tangent);
}

} // namespace tertium
