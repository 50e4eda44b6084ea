#pragma once

#include "base/parameters/section_node.h"

#include <cstdint>
#include <filesystem>
#include <string>

namespace tertium {

/// The most that a parameter file and all that it includes may hold together.
constexpr std::uintmax_t max_parameter_bytes = std::uintmax_t{16} << 20U;

/// In a text that opens so, a line `#from LINE FILE` says where messages are to place those after
/// it.
constexpr const char *generated_parameters = "#generated\n";

/// Adds the statements in @p bytes, the content of @p file, to @p top. Throws InputError.
void parse_parameter_text(const std::string &bytes, const std::filesystem::path &file,
                          SectionNode &top);

/// @p text in the form in which the parser reads it back from the end of a line.
std::string escape_parameter_text(const std::string &text);

/// The error for a '#' that touches the @p text before it and the text after it.
InputError ambiguous_comment(const SourceLocation &where, const std::string &text);

} // namespace tertium
