#pragma once

#include "simulation/case.h"

namespace tertium::system_tests {

/// A small case that uses every term of the equations, and its discretization.
struct SampleSystem {
  explicit SampleSystem(const Setup &setup)
      : input(read_case(read_parameters(setup), {setup.mesh ? &*setup.mesh : nullptr, {}},
                        MPI_COMM_SELF)),
        space(input.model, MPI_COMM_WORLD), connections(space, {}), system(space, connections.all) {
  }
  SampleSystem(unsigned int dimension, const std::vector<std::string> &assignments)
      : SampleSystem(setup_for(dimension, assignments)) {}

  static Setup setup_for(unsigned int dimension, const std::vector<std::string> &assignments) {
    Setup setup;
    setup.parameter_file = TERTIUM_SOURCE_DIR "/tests/cases/confined_block.prm";
    setup.assignments = {"Solid rubber/Thermal expansion=0.01",
                         "Solid rubber/Conductivity=2 + 0.01 * theta^2",
                         "Solid rubber/Density=1",
                         "Solid rubber/Heat capacity=2",
                         "Third medium air/Stiffness=0.5",
                         "Third medium air/Coupling modulus=3",
                         "Third medium air/Gradient modulus=0.2",
                         "Third medium air/Cavity pressure=1 + x",
                         "Boundary side/Faces=x_max",
                         "Boundary side/Pressure=2 + y",
                         "Boundary side/Convection coefficient=3",
                         "Boundary side/Emissivity=1",
                         "Boundary side/Ambient temperature=1",
                         "Stefan-Boltzmann constant=0.1"};
    if (dimension == 3)
      setup.assignments.insert(setup.assignments.end(),
                               {"Dimension=3", "Mesh/Extent=1, 0.8", "Mesh/Cells=2, 1",
                                "Mesh/Layers=gap: 0.25: 1, block: 1: 1",
                                "Boundary floor/Faces=z_min", "Boundary floor/Displacement z=0"});
    setup.assignments.insert(setup.assignments.end(), assignments.begin(), assignments.end());
    return setup;
  }

  /// A smooth field that does not depend on the partition.
  Vector wave(double frequency, double size) const {
    Vector values(space.partition);
    for (const Cell &cell : space.cells)
      for (unsigned int a = 0; a < cell.n_nodes(); ++a)
        for (unsigned int c = 0; c < cell.n_components; ++c) {
          const Node &node = space.node(cell, a);
          const auto &X = node.position;
          if (const unsigned int dof = space.dof(node, c); space.owns(dof))
            values.local_element(dof) = (c == space.dimension ? 20 : 1) * size *
                                        std::sin(frequency * (X[0] + 2 * X[1] - X[2]) + c);
        }
    return values;
  }

  Case input;
  Space space;
  Connections connections;
  ContactSystem system;
};

/// Field by field, so that the stiff solid cannot hide a fault elsewhere.
inline void expect_same_in_each_field(const SystemLayout &layout, const Vector &one,
                                      const Vector &other, double tolerance) {
  for (const Range &field : layout.fields) {
    std::vector<double> largest(2);
    for (unsigned int row = field.begin; row < field.end; ++row)
      largest = {std::max(largest[0], std::abs(one.local_element(row) - other.local_element(row))),
                 std::max(largest[1], std::abs(other.local_element(row)))};
    dealii::Utilities::MPI::max(largest, MPI_COMM_WORLD, largest);
    EXPECT_LE(largest[0], tolerance * largest[1]);
  }
}

} // namespace tertium::system_tests
