#pragma once

#include <tertium/material/conductivity_law.h>

#include <memory>

namespace tertium {

/// Perfect contact where no gas fills the open gap, which the logarithmic law cannot give.
std::unique_ptr<ConductivityLaw> perfect_contact_in_vacuum();

} // namespace tertium
