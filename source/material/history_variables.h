#pragma once

#include <tertium/material/history_law.h>

namespace tertium {

/// The initial entries of all @p variables, one after the other.
std::vector<double> initial_entries(const std::vector<HistoryVariable> &variables);

/// Whether @p name can stand in a VTU file as it is.
bool is_array_name(const std::string &name);

/// Throws InputError at @p where for a variable with no entries, or a bad or repeated name.
void check_history_variables(const std::vector<HistoryVariable> &variables,
                             const SourceLocation &where);

} // namespace tertium
