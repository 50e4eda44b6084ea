#pragma once

#include "mesh/readers/nastran/bulk_entry.h"

namespace tertium {

/// What there is to know about a Nastran deck besides its entries.
struct BulkFiles {
  std::vector<std::string> names; ///< Of the main file and all that it includes.
  bool has_end = false;           ///< Whether any has ENDDATA.
};

/// Calls @p visit with each entry of the bulk data, following INCLUDE. Throws InputError.
BulkFiles scan_bulk_data(const std::filesystem::path &file,
                         const std::function<void(const BulkEntry &)> &visit);

} // namespace tertium
