#pragma once

#include <tertium/base/plugin.h>
#include <tertium/output/solution.h>

#include <utility>
#include <vector>

namespace tertium {

/// Named values, in the order of their columns in results.csv.
using Columns = std::vector<std::pair<std::string, double>>;

/// Adds columns to results.csv. `Model` in a `Postprocessor NAME` section selects it.
class Postprocessor : public Plugin {
public:
  /// Called on all ranks for each reported state. Rank 0's result is written, as `NAME.column`.
  /// It is also called once on the undeformed state before any solving, when a ParameterError
  /// thrown on all ranks rejects the case; that result is dropped.
  virtual Columns evaluate(const Solution &solution) = 0;
};

} // namespace tertium
