#pragma once

#include "check/state_check.h"
#include "simulation/case.h"

namespace tertium {

/// A case on one mesh, with its equations. Only a program's rebuild replaces it.
struct Problem {
  /// See read_case() for what it takes over from an @p earlier problem. Collective.
  Problem(const ParameterFile &file, const GivenMesh &mesh, MPI_Comm communicator,
          const Problem *earlier = nullptr)
      : input(read_case(file, mesh, communicator, earlier != nullptr ? &earlier->input : nullptr)),
        space(input.model, communicator, earlier != nullptr ? &earlier->space : nullptr) {
    reporter.try_postprocessors();
  }

  const Case input;
  Space space;
  ContactSystem system{space};
  const Bodies solids{space, system.conditions, system.springs, Bodies::JoinedBy::solids};
  StateCheck check{system, solids};
  StateReporter reporter{system, input.probes, input.postprocessors};
};

} // namespace tertium
