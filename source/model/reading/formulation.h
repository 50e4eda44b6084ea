#pragma once

#include "base/built_in.h"
#include "model/model.h"

namespace tertium {

/// Chooses the elements of a solid.
struct FormulationKeys : YieldingKeys {
  void declare_parameters(dealii::ParameterHandler &prm) override;

  /// For the last solid of @p model, once it has its law and cells. Adds a notice if they lock.
  void apply_to(Domain &solid, Model &model) const;

  std::string name = "automatic", conduction = "deformed";
  std::optional<double> thickness;
};

} // namespace tertium
