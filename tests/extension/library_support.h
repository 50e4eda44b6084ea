#pragma once

#include <tertium/discretization/extension.h>
#include <tertium/simulation/simulation.h>

#include "test_support.h"

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

// The tests in this folder use the public headers alone.
namespace tertium::extension_tests {

using Assignments = std::vector<std::string>;

inline Assignments operator+(Assignments first, const Assignments &second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline Setup setup_of(const Assignments &assignments) {
  Setup setup;
  setup.parameter_text = "set Dimension = 2";
  setup.assignments = assignments;
  setup.quiet = true;
  return setup;
}

/// A unit square or cube called `block`, of the solid `rubber`, with no conditions.
inline Assignments unit_block(unsigned int dimension, const std::string &cells = "3") {
  return {"Dimension=" + std::to_string(dimension),
          dimension == 2 ? "Mesh/Extent=1" : "Mesh/Extent=1, 1",
          "Mesh/Cells=" + cells + (dimension == 2 ? "" : ", 2"), "Mesh/Layers=block: 1: 2",
          "Solid rubber/Regions=block"};
}

/// E = 1000 and ν = 0, so that a bar is one-dimensional.
inline const Assignments elastic{"Solid rubber/Youngs modulus=1000",
                                 "Solid rubber/Poisson ratio=0"};

/// Rollers on the sides where @p axes start.
inline Assignments rollers(const std::string &axes) {
  Assignments all;
  for (const char axis : axes) {
    const std::string section = std::string("Boundary ") + axis + "_roller/";
    all = all +
          Assignments{section + "Faces=" + axis + "_min", section + "Displacement " + axis + "=0"};
  }
  return all;
}

inline std::string error_of(const Assignments &assignments) {
  return message_of([&] { Simulation(setup_of(assignments)).run(); });
}

/// The path of rank 0's @p folder.
inline std::filesystem::path shared_path(const ScratchFolder &folder) {
  return dealii::Utilities::MPI::broadcast(MPI_COMM_WORLD, folder.path.string());
}

/// Refines the cells whose centre passes @p test.
template <int dim, typename Test>
void refine_where(dealii::Triangulation<dim> &triangulation, const Test &test) {
  for (const auto &cell : triangulation.active_cell_iterators())
    if (test(cell->center()))
      cell->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
}

} // namespace tertium::extension_tests
