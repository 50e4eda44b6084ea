#pragma once

#include <tertium/material/history_law.h>

#include "model/during.h"
#include "model/place.h"

namespace tertium {

/// An `Extension` section, with what its plugin says of itself.
struct ExtensionEntry : Place {
  std::string name;
  std::shared_ptr<Plugin> plugin; ///< An Extension of the model's dimension.
  During during;
  bool is_active = true; ///< In the present load step.

  bool is_term = false;
  bool is_thermal = false;
  bool is_symmetric = true;
  bool has_energy = true;
  bool uses_depths = false;
  std::vector<HistoryVariable> history;
};

std::vector<ExtensionEntry> read_extensions(const Section &root, const MeshOutline &mesh);

} // namespace tertium
