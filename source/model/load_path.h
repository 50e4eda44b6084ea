#pragma once

#include "model/model.h"

namespace tertium {

/// The times that no substep of a model with memory may pass over, rising: where a load turns back
/// and, with history, where it bends. @p steps is the number of reported states.
std::vector<double> find_load_stops(const Model &model, unsigned int steps);

} // namespace tertium
