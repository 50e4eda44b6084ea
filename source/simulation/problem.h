#pragma once

#include "check/state_check.h"
#include "simulation/case.h"

namespace tertium {

/// A case on one mesh. Only a program's rebuild replaces it.
struct MeshedCase {
  /// See read_case() for what it takes over from an @p earlier one. Collective.
  MeshedCase(const ParameterFile &file, const GivenMesh &mesh, MPI_Comm communicator,
             const MeshedCase *earlier = nullptr)
      : input(read_case(file, mesh, communicator, earlier != nullptr ? &earlier->input : nullptr)),
        space(input.model, communicator, earlier != nullptr ? &earlier->space : nullptr) {}

  Case input;
  Space space;
};

/// The equations of its present load step. It may have only one of these at a time.
struct Problem {
  /// Throws InputError if they are not well posed. Collective.
  explicit Problem(MeshedCase &given) : input(given.input), space(given.space) {}

  const Case &input;
  Space &space;
  ContactSystem system{space};
  const Bodies solids{space, system.conditions, system.springs, Bodies::JoinedBy::solids};
  StateCheck check{system, solids};
  StateReporter reporter{system, input.probes, input.postprocessors};
};

} // namespace tertium
