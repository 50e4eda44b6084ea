#pragma once

#include <filesystem>
#include <string>

namespace tertium {

/// The usual extension of a file with the content of @p file, such as ".msh". It is ".geo" only for
/// a file of that name that is no mesh. Throws InputError if the format is unknown.
std::string mesh_format(const std::filesystem::path &file);

} // namespace tertium
