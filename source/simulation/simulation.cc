#include <tertium/simulation/simulation.h>

#include "base/parallel/collective.h"
#include "discretization/grid.h"
#include "simulation/run.h"
#include "simulation/simulation_access.h"

namespace tertium {
namespace {

template <int dim>
OwnTriangulation copy_together(const dealii::Triangulation<dim, dim> &triangulation,
                               const IdNames &names, MPI_Comm communicator) {
  OwnTriangulation copy;
  collectively(communicator,
               [&] { copy = OwnTriangulation(triangulation, names.materials, names.boundaries); });
  return copy;
}

} // namespace

Simulation::Simulation(const Setup &setup, MPI_Comm communicator)
    : implementation(std::make_unique<Run>(setup, OwnTriangulation(), communicator)) {}

template <int dim>
Simulation::Simulation(const Setup &setup, const dealii::Triangulation<dim, dim> &triangulation,
                       const IdNames &names, MPI_Comm communicator) {
  if (setup.mesh)
    throw InputError("The Simulation got both Setup::mesh and a triangulation. Give only one.");
  implementation =
      std::make_unique<Run>(setup, copy_together(triangulation, names, communicator), communicator);
}

Simulation::~Simulation() = default;

bool Simulation::advance() {
  return implementation->advance();
}

void Simulation::run() {
  while (advance()) {
  }
  implementation->finish();
}

std::vector<std::string> Simulation::columns() const {
  return implementation->table().names;
}

std::vector<double> Simulation::results(const std::string &column) const {
  return implementation->table().column(column);
}

Solution Simulation::solution() {
  return implementation->solution();
}

template <int dim>
const Discretization<dim> &Simulation::discretization() const {
  return implementation->space().grid<dim>().view;
}

template <int dim>
Signals<dim> &Simulation::signals() {
  return implementation->signals_of(implementation->space().grid<dim>());
}

void Simulation::rebuild(const Mesh &mesh) {
  implementation->rebuild({&mesh, {}});
}

template <int dim>
void Simulation::rebuild(const dealii::Triangulation<dim, dim> &triangulation,
                         const IdNames &names) {
  implementation->rebuild(
      {nullptr, copy_together(triangulation, names, implementation->communicator)});
}

ContactSystem &SimulationAccess::system(Simulation &simulation) {
  return simulation.implementation->present_problem().system;
}

unsigned int SimulationAccess::load_step(const Simulation &simulation) {
  return simulation.implementation->present_problem().input.load_steps.present;
}

void SimulationAccess::say(Simulation &simulation, const Message &message) {
  simulation.implementation->say(message);
}

template Simulation::Simulation(const Setup &, const dealii::Triangulation<2, 2> &, const IdNames &,
                                MPI_Comm);
template const Discretization<2> &Simulation::discretization<2>() const;
template Signals<2> &Simulation::signals<2>();
template void Simulation::rebuild(const dealii::Triangulation<2, 2> &, const IdNames &);

template Simulation::Simulation(const Setup &, const dealii::Triangulation<3, 3> &, const IdNames &,
                                MPI_Comm);
template const Discretization<3> &Simulation::discretization<3>() const;
template Signals<3> &Simulation::signals<3>();
template void Simulation::rebuild(const dealii::Triangulation<3, 3> &, const IdNames &);

} // namespace tertium
