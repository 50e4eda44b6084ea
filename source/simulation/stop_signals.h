#pragma once

namespace tertium {

/// From now on SIGTERM, SIGINT and SIGUSR1 only ask for a stop; a second SIGINT ends the program.
void catch_stop_signals();

bool stop_was_requested();

} // namespace tertium
