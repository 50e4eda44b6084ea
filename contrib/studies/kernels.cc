// Times one assembly, one product with the tangent and one monolithic Amesos factorization of it.

#include "simulation/case.h"
#include "solver/trilinos/epetra_block.h"
#include "solver/trilinos/inverses.h"

#include <Epetra_Vector.h>

#include <iostream>

namespace {

void print_least_time(const char *name, int repeats, const std::function<void()> &work) {
  double least = std::numeric_limits<double>::max();
  for (int repeat = 0; repeat < repeats; ++repeat) {
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    work();
    least = std::min(least, dealii::Utilities::MPI::max(MPI_Wtime() - start, MPI_COMM_WORLD));
  }
  if (dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
    std::cout << name << ' ' << least << std::endl;
}

void time_kernels(const char *file) {
  using namespace tertium;
  Setup setup;
  setup.parameter_file = file;
  const Case input = read_case(read_parameters(setup), {}, MPI_COMM_WORLD);
  Space space(input.model, MPI_COMM_WORLD);
  ContactSystem system(space);
  print_least_time("assembly", 5, [&] { system.linearize(system.initial_state(), {}); });

  EpetraBlock whole(system.layout(), system.tangent(), system.tangent().stored.rows());
  whole.update();
  const Epetra_CrsMatrix &matrix = whole.epetra();
  Epetra_Vector x(matrix.DomainMap());
  Epetra_Vector product(matrix.RangeMap());
  x.Random();
  print_least_time("product", 20, [&] { matrix.Multiply(false, x, product); });

  // The second of these leaves out the analysis.
  const auto inverse = make_monolithic_inverse(system.layout(), system.tangent());
  print_least_time("factorization", 2, [&] { inverse->update(); });
}

} // namespace

int main(int argc, char **argv) {
  try {
    const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
    time_kernels(argc == 2 ? argv[1] : "");
    return 0;
  } catch (const std::exception &error) {
    std::cerr << error.what() << "\nUsage: tertium_kernels CASE.prm\n";
    return 1;
  }
}
