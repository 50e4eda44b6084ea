#pragma once

#include "material/kinematics.h"
#include "model/place.h"

namespace tertium {

/// Opposite faces that move alike, but for a mean deformation and temperature gradient.
struct Periodicity {
  std::vector<std::array<Place, 2>> pairs; ///< Empty if the model is not periodic.
  unsigned int dimension = 0;

  /// Row by row: the mean gradient of each displacement, then that of the temperature.
  std::array<Load, 12> gradients;

  /// The mean gradient of one component. @p shortfall is as in Load::ramped().
  Vector3 gradient(unsigned int component, double time, double shortfall) const;

  bool is_thermal() const { return bool(gradients[std::size_t{dimension} * dimension]); }
};

struct PeriodicKeys : KeysWithLoads {
  explicit PeriodicKeys(Periodicity &periodicity) : periodicity(periodicity) {}
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;

  Periodicity &periodicity;
  std::string faces, displacement_gradient, temperature_gradient;
};

Periodicity read_periodicity(const Section &section, const MeshOutline &mesh);

} // namespace tertium
