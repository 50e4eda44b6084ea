#pragma once

#include "material/kinematics.h"
#include "material/solid/elastic_constants.h"

#include <deal.II/base/symmetric_tensor.h>

namespace tertium {

/// The constants of Hooke's law: isotropic, orthotropic or of no symmetry at all.
class ElasticityTensor {
public:
  using Tensor = dealii::SymmetricTensor<4, 3>;

  void declare_parameters(dealii::ParameterHandler &prm);

  /// Throws ParameterError.
  void finish_parameters();

  bool are_given() const { return isotropic.are_given() || !entries.empty(); }
  bool vary() const { return is_variable; }

  /// In the axes of the mesh. Throws PropertyOutOfRange.
  Tensor operator()(double temperature) const {
    return is_variable ? evaluate(temperature) : fixed;
  }

private:
  void read_list(const std::string &key, const std::string &list, std::size_t count,
                 Property::Bounds bounds);
  void read_axes();
  Tensor evaluate(double temperature) const;

  ElasticConstants isotropic;
  std::string young, poisson, shear, matrix;
  std::vector<double> directions;

  std::vector<Property> entries; // of the first three lists, or else of the matrix
  Matrix3 axes = identity_matrix();
  Tensor fixed;
  bool is_variable = false;
};

} // namespace tertium
