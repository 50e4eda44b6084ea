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
        space(input.model, communicator, earlier != nullptr ? &earlier->space : nullptr) {
    fill_gaps_of_bonds(space);
  }

  Case input;
  Space space;
};

/// The equations of its present load step. It may have only one of these at a time.
struct Problem {
  /// Throws InputError if they are not well posed. Collective.
  explicit Problem(MeshedCase &given, const BondingStates &bonding = {})
      : input(given.input), space(given.space), connections(space, bonding) {}

  const Case &input;
  Space &space;
  Connections connections;
  ContactSystem system{space, connections.all};
  const Bodies solids{space, system.conditions, system.springs, Bodies::JoinedBy::solids};
  StateCheck check{system, solids};
  StateReporter reporter{system, connections, input.probes, input.cuts, input.postprocessors};
};

} // namespace tertium
