#pragma once

#include <string>

namespace tertium {

/// A cell that every reader takes for this text.
std::string csv_text(std::string text);

/// The shortest text that reads back as the same number; empty for NaN.
std::string csv_number(double value);

} // namespace tertium
