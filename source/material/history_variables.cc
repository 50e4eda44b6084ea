#include "material/history_variables.h"

#include "base/text.h"

#include <algorithm>
#include <set>

namespace tertium {

std::vector<double> initial_entries(const std::vector<HistoryVariable> &variables) {
  std::vector<double> entries;
  for (const HistoryVariable &variable : variables)
    entries.insert(entries.end(), variable.initial.begin(), variable.initial.end());
  return entries;
}

bool is_array_name(const std::string &name) {
  return !name.empty() && std::all_of(name.begin(), name.end(), [](unsigned char character) {
    return character == '_' || (character < 128 && std::isalnum(character) != 0);
  });
}

void check_history_variables(const std::vector<HistoryVariable> &variables,
                             const SourceLocation &where) {
  std::set<std::string> names;
  for (const auto &[name, initial, is_written] : variables)
    if (!is_array_name(name) || initial.empty() || !names.insert(name).second)
      throw InputError(where, "The plugin's history variable " + in_quotes(name) +
                                  " is not valid. Each needs at least one entry, and a name of its "
                                  "own made of letters, digits and underscores.");
}

} // namespace tertium
