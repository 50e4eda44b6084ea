#pragma once

#include "base/built_in.h"
#include "base/parameters/parameter_file.h"

#include <set>

namespace tertium {

/// The load steps in which a section acts.
struct During {
  bool includes(unsigned int load_step) const {
    return steps.empty() || steps.count(load_step) > 0;
  }
  bool meets(const During &other) const;

  /// Whether it acts in a @p load_step and did not in the one before; and the reverse.
  bool begins_in(unsigned int load_step) const {
    return includes(load_step) && (load_step == 0 || !includes(load_step - 1));
  }
  bool has_ended_in(unsigned int load_step) const {
    return !includes(load_step) && load_step > 0 && includes(load_step - 1);
  }

  std::set<unsigned int> steps; ///< None for all.
};

/// Those of the `Load step` sections, in their order.
std::vector<std::string> load_step_names(const Section &root);

struct DuringKeys : YieldingKeys {
  DuringKeys(During &during, std::vector<std::string> load_steps, std::string key = "During",
             std::string documentation = "The load steps in which it acts. Left out, all.")
      : during(during), load_steps(std::move(load_steps)), key(std::move(key)),
        documentation(std::move(documentation)) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

private:
  During &during;
  std::vector<std::string> load_steps;
  std::string key, documentation, list;
};

} // namespace tertium
