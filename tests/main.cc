#include <deal.II/base/mpi.h>

#include <gmock/gmock.h>

int main(int argc, char **argv) {
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  testing::InitGoogleMock(&argc, argv);
  const int status = RUN_ALL_TESTS();
  // A filter that selects nothing must not pass for success.
  return testing::UnitTest::GetInstance()->test_to_run_count() == 0 ? 1 : status;
}
