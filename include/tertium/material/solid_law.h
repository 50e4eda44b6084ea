#pragma once

#include <tertium/base/plugin.h>

#include <deal.II/base/tensor.h>

namespace tertium {

/// The derivatives of a strain energy at one point.
struct SolidResponse {
  dealii::Tensor<2, 3> stress;          ///< The first Piola-Kirchhoff stress P = dΨ/dF.
  dealii::Tensor<4, 3> tangent;         ///< dP/dF, indexed as P then F.
  dealii::Tensor<2, 3> thermal_tangent; ///< dP/dθ.
};

/// A hyperelastic law, selected by `Model` in a `Solid` or `Third medium` section. F is always
/// 3×3; in 2D, F₃₃ is the stretch out of the plane. Leave thermal expansion out: Tertium adds
/// −3α(θ − θ₀) K ln J, with the bulk modulus K that the law has at F = I and θ.
///
/// Derive from EnergyLaw to write the energy alone.
class SolidLaw : public Plugin {
public:
  /// Ψ per unit reference volume.
  virtual double strain_energy(const dealii::Tensor<2, 3> &F, double temperature) const = 0;

  /// Overwrites all of @p response.
  virtual void respond(const dealii::Tensor<2, 3> &F, double temperature,
                       SolidResponse &response) const = 0;

  /// False if the user gave no moduli and the law stands in with unit ones. Only a third medium,
  /// which scales its law to its own `Stiffness`, accepts that.
  virtual bool has_moduli() const { return true; }
};

} // namespace tertium
