#pragma once

#include <optional>
#include <string_view>

namespace tertium {

/// The finite number that all of @p text spells as Fortran reads it: its exponent may start with a
/// D or with its sign alone, as in 1.5D-3 and 1.5-3.
std::optional<double> fortran_number(std::string_view text);

} // namespace tertium
