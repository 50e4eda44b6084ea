#pragma once

#include "material/built_in_law.h"
#include "material/kinematics.h"

namespace tertium {

/// Ψ = K/2 (ln J)² or a polynomial in J − 1, plus an energy of the stretches J^(-1/3) λ.
class RubberLaw : public HyperelasticLaw {
public:
  void declare_parameters(dealii::ParameterHandler &prm) override;
  void finish_parameters() override;
  double strain_energy(const Matrix3 &F, double temperature) const final;
  double bulk_modulus(double temperature) const final {
    return bulk ? bulk(temperature) : 2 / compliances[0](temperature);
  }

protected:
  /// An energy and its derivatives by the logarithms of those stretches.
  struct Distortion {
    /// Adds 2 modulus/α² (Σ λ^α − 3).
    void add_power(double modulus, double exponent, const Vector3 &strains);

    double energy = 0;
    Vector3 first;
    Matrix3 second;
  };

  virtual Distortion distortion(const Vector3 &strains, double temperature) const = 0;

  void respond_isothermally(const Matrix3 &F, double temperature,
                            SolidResponse &response) const final;

  bool volume_varies() const;

private:
  /// The energy of the volume, and its first two derivatives by ln J.
  std::array<double, 3> dilatation(double log_J, double temperature) const;

  Property bulk;
  std::array<Property, 3> compliances;
};

} // namespace tertium
