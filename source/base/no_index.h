#pragma once

#include <limits>

namespace tertium {

constexpr unsigned int no_index = std::numeric_limits<unsigned int>::max();

} // namespace tertium
