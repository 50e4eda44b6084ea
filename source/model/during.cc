#include "model/during.h"

#include "base/text.h"

#include <algorithm>

namespace tertium {

bool During::meets(const During &other) const {
  return steps.empty() || std::any_of(steps.begin(), steps.end(),
                                      [&](unsigned int step) { return other.includes(step); });
}

std::vector<std::string> load_step_names(const Section &root) {
  std::vector<std::string> names;
  for (const Section &section : root.named_subsections("Load step"))
    names.push_back(section.name());
  return names;
}

void DuringKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter(key, list, documentation);
}

void DuringKeys::finish_parameters() {
  for (const std::string &name : split_list(list)) {
    const auto found = std::find_if(load_steps.begin(), load_steps.end(), [&](const auto &known) {
      return folded(known) == folded(name);
    });
    if (found == load_steps.end())
      throw ParameterError(
          key, in_quotes(key) + " names " + in_quotes(name) + ", which is no load step. " +
                   (load_steps.empty() ? "Add a 'subsection Load step NAME' for each."
                                       : suggestion(name, load_steps)));
    during.steps.insert(found - load_steps.begin());
  }
}

} // namespace tertium
