#pragma once

#include <tertium/material/solid_law.h>

#include "material/point_terms.h"

#include <boost/container/static_vector.hpp>

namespace tertium {

/// Adds stresses and derivatives by F to the slots of a point. In 2D, F₃₃ follows the other
/// variables: as the hoop stretch, or as the thickness in plane stress.
template <unsigned int dim>
class TermWriter {
public:
  explicit TermWriter(PointTerms &terms) : terms(terms) {
    if (dim == 2 && terms.hoop.exist())
      thickening = {{terms.value(0), terms.hoop.by_value},
                    {terms.gradient(0, 0), terms.hoop.by_gradient}};
  }

  /// Has F₃₃ keep P₃₃ of @p response at zero.
  void keep_plane_stress(const SolidResponse &response) {
    const Matrix3 &by_F = response.tangent[2][2];
    thickening = {{terms.value(dim), -response.thermal_tangent[2][2] / by_F[2][2]}};
    for (unsigned int a = 0; a < 4; ++a)
      thickening.emplace_back(terms.gradient(a / 2, a % 2), -by_F[a / 2][a % 2] / by_F[2][2]);
  }

  /// Adds to a row of the tangent.
  void add_derivatives(std::size_t row, double factor, const Matrix3 &by_F,
                       double by_temperature) const {
    double *entries = terms.tangent + row * terms.size();
    for (unsigned int k = 0; k < dim; ++k)
      for (unsigned int l = 0; l < dim; ++l)
        entries[terms.gradient(k, l)] += factor * by_F[k][l];
    entries[terms.value(dim)] += by_temperature;
    if constexpr (dim == 2)
      for (const auto &[slot, rate] : thickening)
        entries[slot] += factor * by_F[2][2] * rate;
  }

  /// @p scale multiplies all of @p response, and @p weight its tangent once more.
  void add_response(const SolidResponse &response, double scale, double weight) const {
    const auto add = [&](std::size_t row, double factor, unsigned int i, unsigned int j) {
      terms.flux[row] += factor * response.stress[i][j];
      if (terms.tangent != nullptr)
        add_derivatives(row, factor * weight, response.tangent[i][j],
                        factor * response.thermal_tangent[i][j]);
    };
    for (unsigned int i = 0; i < dim; ++i)
      for (unsigned int j = 0; j < dim; ++j)
        add(terms.gradient(i, j), scale, i, j);

    // In plane stress P₃₃ is roundoff, and this takes the same out of the other components.
    if constexpr (dim == 2)
      for (const auto &[slot, rate] : thickening)
        if (slot != terms.value(dim))
          add(slot, scale * rate, 2, 2);
  }

  PointTerms &terms;

private:
  boost::container::static_vector<std::pair<unsigned int, double>, 5> thickening; // dF₃₃ by slot
};

/// Adds a stress, and its @p tangent if the terms have one.
void add_stress_terms(const Matrix3 &stress, const dealii::Tensor<4, 3> &tangent,
                      PointTerms &terms);

/// Adds the terms of the energy tension · J, for a fixed @p tension. The tangent takes @p steered
/// instead.
void add_tension(double tension, double steered, PointTerms &terms);

} // namespace tertium
