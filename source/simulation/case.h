#pragma once

#include <tertium/simulation/simulation.h>

#include "output/state_report.h"
#include "simulation/checkpoint/checkpoint.h"

namespace tertium {

/// Everything that a parameter file says.
struct Case {
  Model model;
  StepperSettings stepper;
  LinearSolverSettings linear_solver;
  OutputSettings output;
  CheckpointSettings checkpoints;
  std::vector<Probe> probes;
  std::vector<NamedPostprocessor> postprocessors;
  std::string saved_text;
};

/// The keys at the top level that say how the others are to be read.
struct CaseKeys : Plugin {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  unsigned int dimension = 2;
  std::string libraries;
};

/// What takes the place of the `Mesh` section's source, if anything.
struct GivenMesh {
  const Mesh *mesh = nullptr;
  OwnTriangulation triangulation;
  bool overrides = false; ///< The section may name a source, which is then not used.
};

/// The file or the text, with the assignments.
ParameterFile read_parameters(const Setup &setup);

/// Throws InputError. It does not communicate; @p n_ranks only enters the memory estimate.
Case read_case(const ParameterFile &file, const GivenMesh &given, unsigned int n_ranks);

} // namespace tertium
