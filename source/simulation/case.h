#pragma once

#include <tertium/simulation/simulation.h>

#include "mesh/plane_geometry.h"
#include "results/state_report.h"
#include "simulation/checkpoint/checkpoint.h"
#include "simulation/load_steps/load_steps.h"
#include "simulation/terminal/progress_meter.h"
#include "solver/nonlinear/newton.h"

namespace tertium {

/// Everything that a parameter file says.
struct Case {
  /// The #model, the #loading and the #warnings are those of one load step.
  void enter_load_step(unsigned int index) { loading = load_steps.enter(index, model, warnings); }

  Model model;
  MeshFileFacts mesh_facts;
  StepSettings loading;
  LoadSteps load_steps;
  NewtonSettings newton;
  LinearSolverSettings linear_solver;
  OutputSettings output;
  CheckpointSettings checkpoints;
  ProgressSettings progress;
  std::vector<Probe> probes;
  std::vector<Cut> cuts;
  std::vector<NamedPostprocessor> postprocessors;
  std::vector<std::string> warnings; ///< Of loads that the substeps cannot follow.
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

/// Throws InputError. Collective. A case that goes on from an @p earlier one on another mesh takes
/// over its extensions, its postprocessors, a degree of 2 and what its mesh file has said.
Case read_case(const ParameterFile &file, const GivenMesh &given, MPI_Comm communicator,
               const Case *earlier = nullptr);

} // namespace tertium
