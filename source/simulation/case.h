#pragma once

#include <tertium/simulation/simulation.h>

#include "output/result_folder.h"
#include "solver/stepper.h"

namespace tertium {

/// Everything that a parameter file says.
struct Case {
  Model model;
  unsigned int steps = 1;
  StepperSettings stepper;
  LinearMethod linear_method = LinearMethod::automatic;
  OutputSettings output;
  std::vector<Probe> probes;
  std::vector<NamedPostprocessor> postprocessors;
  std::string saved_text;
};

/// Throws InputError. It does not communicate; @p n_ranks only enters the memory estimate.
Case read_case(const Setup &setup, unsigned int n_ranks);

} // namespace tertium
