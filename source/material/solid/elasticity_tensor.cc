#include "material/solid/elasticity_tensor.h"

#include "base/formulas/table_calls.h"
#include "base/parameters/parameter_file.h"
#include "base/text.h"

#include <deal.II/physics/transformations.h>

namespace tertium {
namespace {

/// Stress by engineering strain, in the order 11, 22, 33, 12, 13, 23.
using VoigtMatrix = dealii::Tensor<2, 6>;

constexpr std::array<std::array<unsigned int, 2>, 6> voigt_pairs{
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}, {1, 2}}};

/// From E₁, E₂, E₃, ν₁₂, ν₁₃, ν₂₃, G₁₂, G₁₃ and G₂₃.
VoigtMatrix orthotropic_matrix(const std::vector<double> &constants) {
  Matrix3 compliance;
  VoigtMatrix matrix;
  for (unsigned int k = 0; k < 3; ++k) {
    const auto [i, j] = voigt_pairs[3 + k];
    compliance[k][k] = 1 / constants[k];
    compliance[i][j] = compliance[j][i] = -constants[3 + k] / constants[i];
    matrix[3 + k][3 + k] = constants[6 + k];
  }
  const Matrix3 normal = transpose(cofactor_of(compliance)) / determinant(compliance);
  for (unsigned int a = 0; a < 9; ++a)
    matrix[a / 3][a % 3] = normal[a / 3][a % 3];
  return matrix;
}

VoigtMatrix symmetric_matrix(const std::vector<double> &upper_by_columns) {
  VoigtMatrix matrix;
  auto entry = upper_by_columns.begin();
  for (unsigned int column = 0; column < 6; ++column)
    for (unsigned int row = 0; row <= column; ++row)
      matrix[row][column] = matrix[column][row] = *entry++;
  return matrix;
}

bool has_positive_pivots(VoigtMatrix matrix) {
  for (unsigned int k = 0; k < 6; ++k) {
    if (!(matrix[k][k] > 0 && std::isfinite(matrix[k][k])))
      return false;
    for (unsigned int row = k + 1; row < 6; ++row)
      matrix[row] -= matrix[row][k] / matrix[k][k] * matrix[k];
  }
  return true;
}

} // namespace

void ElasticityTensor::declare_parameters(dealii::ParameterHandler &prm) {
  isotropic.declare_parameters(prm);
  prm.add_parameter("Youngs moduli", young,
                    "E₁, E₂, E₃ of an orthotropic solid, as formulas in theta.", formula_list());
  prm.add_parameter("Poisson ratios", poisson,
                    "Its ν₁₂, ν₁₃, ν₂₃. A pull along i makes it contract along j by νᵢⱼ.",
                    formula_list());
  prm.add_parameter("Shear moduli", shear, "Its G₁₂, G₁₃, G₂₃.", formula_list());
  prm.add_parameter("Elastic matrix", matrix,
                    "Instead, the 21 entries of the stiffness in the order 11, 22, 33, 12, 13, 23: "
                    "the upper triangle, column by column.",
                    formula_list());
  prm.add_parameter("Material axes", directions,
                    "Six numbers: the direction 1, and a vector in the plane of 1 and 2. Left out, "
                    "x and y.");
}

void ElasticityTensor::read_list(const std::string &key, const std::string &list, std::size_t count,
                                 Property::Bounds bounds) {
  const std::vector<std::string> formulas = split_formulas(list, ",;");
  if (list.empty() || formulas.size() != count)
    throw ParameterError(key, formatted("'%s' needs %u formulas, separated by commas. An "
                                        "orthotropic solid has Youngs moduli, Poisson ratios and "
                                        "Shear moduli, or an Elastic matrix.",
                                        key, count));
  for (const std::string &formula : formulas)
    try {
      is_variable =
          entries.emplace_back(key, Expression(formula, {"theta"}), bounds).varies() || is_variable;
    } catch (const std::invalid_argument &error) {
      throw ParameterError(key, "Bad value for '" + key + "': " + error.what());
    }
}

void ElasticityTensor::read_axes() {
  if (directions.size() == 6) {
    axes[0] = Vector3({directions[0], directions[1], directions[2]});
    axes[2] = cross_product_3d(axes[0], Vector3({directions[3], directions[4], directions[5]}));
    axes[1] = cross_product_3d(axes[2], axes[0]);
  }
  if (directions.size() != 6 || !std::isnormal(axes[1].norm()))
    throw ParameterError("Material axes", "'Material axes' needs six numbers: two vectors that are "
                                          "neither zero nor parallel.");
  for (unsigned int a = 0; a < 3; ++a)
    axes[a] /= axes[a].norm();
}

void ElasticityTensor::finish_parameters() {
  isotropic.finish_parameters();
  is_variable = isotropic.vary();
  const bool is_orthotropic = !(young + poisson + shear).empty();
  if (int{isotropic.are_given()} + int{is_orthotropic} + int{!matrix.empty()} > 1)
    throw ParameterError(matrix.empty() ? "Youngs moduli" : "Elastic matrix",
                         "The elastic constants are given twice. Give an isotropic pair, the three "
                         "lists of an orthotropic solid, or an Elastic matrix.");
  try {
    if (is_orthotropic) {
      read_list("Youngs moduli", young, 3, above_zero);
      read_list("Poisson ratios", poisson, 3, any_value);
      read_list("Shear moduli", shear, 3, above_zero);
    } else if (!matrix.empty()) {
      read_list("Elastic matrix", matrix, 21, any_value);
    }
    if (!directions.empty())
      read_axes();
    fixed = is_variable ? fixed : evaluate(0);
  } catch (const PropertyOutOfRange &error) {
    throw ParameterError(error.key, error.what());
  }
}

ElasticityTensor::Tensor ElasticityTensor::evaluate(double temperature) const {
  if (entries.empty()) {
    const auto [K, mu] = isotropic(temperature);
    const auto unit = dealii::unit_symmetric_tensor<3>();
    return K * outer_product(unit, unit) + 2 * mu * dealii::deviator_tensor<3>();
  }
  std::vector<double> values;
  values.reserve(entries.size());
  for (const Property &entry : entries)
    values.push_back(entry(temperature));
  const VoigtMatrix voigt = matrix.empty() ? orthotropic_matrix(values) : symmetric_matrix(values);
  if (const std::string key = matrix.empty() ? "Poisson ratios" : "Elastic matrix";
      !has_positive_pivots(voigt))
    throw PropertyOutOfRange(key, "With this '" + key +
                                      "' some strain stores no energy. The stiffness must be "
                                      "positive definite.");
  Tensor own;
  for (unsigned int a = 0; a < 36; ++a) {
    const auto [i, j] = voigt_pairs[a / 6];
    const auto [k, l] = voigt_pairs[a % 6];
    own[i][j][k][l] = voigt[a / 6][a % 6];
  }
  return directions.empty()
             ? own
             : dealii::Physics::Transformations::basis_transformation(own, transpose(axes));
}

} // namespace tertium
