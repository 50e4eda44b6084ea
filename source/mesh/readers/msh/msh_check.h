#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace tertium {

/// A .msh file that is safe to hand to Gmsh.
struct CheckedMsh {
  /// Starts with $MeshFormat, so Gmsh does not take it for a script, and has only mesh sections.
  std::string contents;

  /// The tag of each element and its line in the original. Empty for a binary file.
  std::vector<std::pair<std::uint64_t, unsigned int>> element_lines;

  /// False for the layouts that Gmsh alone knows. The contents are then those of the file.
  bool is_checked = true;
};

/// Gmsh trusts the counts and tags in a file, crashes on some wrong ones and names no lines. This
/// walks through @p bytes first and throws InputError at the first fault.
CheckedMsh check_msh(const std::string &bytes, const std::string &file);

} // namespace tertium
