#pragma once

#include <tertium/base/errors.h>

#include <filesystem>

namespace tertium {

/// The file that the line at @p where includes as @p name, relative to its own file or else to
/// @p main_file. @p n_open files are being read, and @p n_read have been so far. Throws InputError
/// if there is none, or if those are over their limits.
std::filesystem::path included_file(const std::string &name, const SourceLocation &where,
                                    const std::string &main_file, std::size_t n_open,
                                    std::size_t n_read);

} // namespace tertium
