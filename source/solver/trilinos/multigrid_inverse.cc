#include <tertium/base/errors.h>

#include "solver/trilinos/epetra_block.h"
#include "solver/trilinos/inverses.h"

#include <Epetra_Comm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

namespace tertium {
namespace {

class MultigridInverse : public BlockInverse {
public:
  MultigridInverse(const SystemLayout &layout, const Tangent &tangent, Field field)
      : layout(layout), block(layout, tangent, layout.fields[field]),
        known(block.epetra().RowMap()), solution(known) {
    ML_Epetra::SetDefaults("SA", options);
    options.set("ML output", 0);
    // Where a rank has few unknowns left, aggregates span ranks. Else each rank would keep some.
    options.set("aggregation: type", "Uncoupled-MIS");
    options.set("smoother: type", "Chebyshev");
    options.set("smoother: sweeps", 2);
    options.set("smoother: Chebyshev alpha", 10.0);
    options.set("coarse: type", "Amesos-KLU");
    options.set("coarse: max size", 600);
    options.set("aggregation: threshold", 0.01);
    if (!layout.is_symmetric) // Chebyshev's polynomial is made for real eigenvalues.
      options.set("smoother: type", "symmetric Gauss-Seidel");
    if (field == displacement_field) {
      // ML tells an absent null space by its null pointer, so an empty rank needs an entry too.
      modes = layout.rigid_modes;
      modes.push_back(0);
      options.set("aggregation: threshold", 0.04);
      options.set("PDE equations", static_cast<int>(layout.components));
      options.set("null space: type", "pre-computed");
      options.set("null space: dimension", static_cast<int>(layout.n_rigid_modes));
      options.set("null space: vectors", modes.data());
    }
  }

  bool update() override {
    cycle.reset();
    block.update();
    cycle = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(block.epetra(), options, false);
    const bool is_built = cycle->ComputePreconditioner() == 0;

    // ML may fail on this rank alone, and leave the others waiting within it.
    if (!is_built && block.epetra().Comm().NumProc() > 1)
      throw RunError(
          "The multigrid of ML cannot be set up. Use more memory, or 'Linear solver = direct'.");
    return is_built;
  }

  void apply(const Vector &right_side, Vector &result) override {
    const unsigned int first = block.rows.begin;
    for (int k = 0; k < known.MyLength(); ++k)
      known[k] = layout.prescribed[first + k] ? 0 : right_side.local_element(first + k);
    cycle->ApplyInverse(known, solution);
    for (int k = 0; k < known.MyLength(); ++k)
      if (!layout.prescribed[first + k])
        result.local_element(first + k) = solution[k];
  }

  double update_cost() const override { return 9; }

  std::size_t coarsest_size() const override {
    const ML *levels = cycle->GetML();
    return dealii::Utilities::MPI::sum(levels->Amat[levels->ML_coarsest_level].outvec_leng,
                                       layout.communicator());
  }

private:
  const SystemLayout &layout;
  EpetraBlock block;
  Epetra_Vector known, solution;
  std::vector<double> modes;
  Teuchos::ParameterList options;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle;
};

} // namespace

std::unique_ptr<BlockInverse> make_multigrid_inverse(const SystemLayout &layout,
                                                     const Tangent &tangent, Field field) {
  return std::make_unique<MultigridInverse>(layout, tangent, field);
}

} // namespace tertium
