#pragma once

#include "contact/gap/meshed_medium.h"

namespace tertium {

/// The γ that leaves the gaps a small share of what the pressures of the iterate @p x do to the
/// solids, which have this @p elastic_work. None if no cell is closed. Collective.
std::optional<double> suited_stiffness(const MeshedMedium &medium, const Vector &x,
                                       double elastic_work);

} // namespace tertium
