#pragma once

#include <tertium/simulation/simulation.h>

#include "contact/contact_system.h"
#include "output/side_tables.h"

namespace tertium {

/// What Tertium's own programs need of a Simulation, beyond its public interface.
struct SimulationAccess {
  /// Both are those of the present load step.
  static ContactSystem &system(Simulation &simulation);
  static unsigned int load_step(const Simulation &simulation);

  /// Rank 0 prints it, and keeps it for messages.csv.
  static void say(Simulation &simulation, const Message &message);
};

} // namespace tertium
