#include "mesh/readers/common/included_file.h"

#include "base/text.h"
#include "mesh/mesh_limits.h"

#include <algorithm>

namespace tertium {

std::filesystem::path included_file(const std::string &name, const SourceLocation &where,
                                    const std::string &main_file, std::size_t n_open,
                                    std::size_t n_read) {
  if (n_open > max_include_depth)
    throw InputError(where, "Included files are nested more than " +
                                std::to_string(max_include_depth) +
                                " deep. Does one include itself?");
  if (n_read > max_included_files)
    throw InputError(where,
                     "More than " + std::to_string(max_included_files) + " files are included.");
  std::string portable = name;
  std::replace(portable.begin(), portable.end(), '\\', '/');
  for (const std::string &base : {where.file, main_file}) {
    std::filesystem::path file = std::filesystem::path(base).parent_path() / portable;
    if (std::error_code error; std::filesystem::is_regular_file(file, error))
      return file;
  }
  throw InputError(where, "There is no file " + in_quotes(name) +
                              " to include. Give its path relative to this file.");
}

} // namespace tertium
