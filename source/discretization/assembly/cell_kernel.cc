#include "discretization/assembly/cell_kernel.h"

#include "base/packs.h"

#include <algorithm>

namespace tertium {
namespace {

/// The packs of columns whose sums the registers hold at once.
constexpr std::size_t most_packs = 3;

void grow(std::vector<double> &buffer, std::size_t size) {
  if (buffer.size() < size)
    buffer.resize(size);
}

struct KernelSizes {
  std::size_t points, slots, width, components;
};

TERTIUM_VECTORIZED void map_gradients(const ShapeTable &table, const PointGeometry *geometry,
                                      unsigned int dimension, std::size_t slots, double *basis) {
  const std::size_t width = table.width;
  for (unsigned int q = 0; q < table.size(); ++q, basis += slots * width) {
    const double *reference = table.at(q, 0);
    const Matrix3 &inverse = geometry[q].inverse_jacobian;
    for (std::size_t a = 0; a < width; a += lanes) {
      pack_at(basis + a) = pack_at(reference + a);
      // In 2D the third derivative is some other slot, times a zero.
      const Pack first = pack_at(reference + width + a);
      const Pack second = pack_at(reference + 2 * width + a);
      const Pack third = pack_at(reference + 3 * width + a);
      for (unsigned int j = 0; j < dimension; ++j)
        pack_at(basis + (1 + j) * width + a) =
            inverse[0][j] * first + inverse[1][j] * second + inverse[2][j] * third;
    }
  }
}

/// Interpolates up to four components, which @p nodal holds node by node.
TERTIUM_VECTORIZED void interpolate_lanes(KernelSizes n, std::size_t count, const double *basis,
                                          const double *nodal, double *variables) {
  for (std::size_t q = 0; q < n.points; ++q, variables += n.components * n.slots)
    for (std::size_t s = 0; s < n.slots; ++s, basis += n.width) {
      Pack even{};
      Pack odd{};
      for (std::size_t a = 0; a < n.width; a += 2) {
        even += basis[a] * pack_at(nodal + a * lanes);
        odd += basis[a + 1] * pack_at(nodal + (a + 1) * lanes);
      }
      even += odd;
      for (std::size_t c = 0; c < count; ++c)
        variables[c * n.slots + s] = even[c];
    }
}

TERTIUM_VECTORIZED void integrate_fluxes(KernelSizes n, const PointGeometry *geometry,
                                         const double *basis, const double *fluxes,
                                         double *residual) {
  for (std::size_t c = 0; c < n.components; ++c)
    for (std::size_t a = 0; a < n.width; a += lanes) {
      Pack sum{};
      for (std::size_t q = 0; q < n.points; ++q) {
        Pack at_point{};
        for (std::size_t s = 0; s < n.slots; ++s)
          at_point += fluxes[(q * n.components + c) * n.slots + s] *
                      pack_at(basis + (q * n.slots + s) * n.width + a);
        sum += geometry[q].volume * at_point;
      }
      pack_at(residual + c * n.width + a) = sum;
    }
}

/// The block Bᵀ D B of one pair of components, for `packs` packs of columns from `first` on.
template <std::size_t packs>
__attribute__((always_inline)) inline void
contract_columns(KernelSizes n, Range rows, Range columns, const PointGeometry *geometry,
                 const double *basis, const double *D, std::size_t first, double *half,
                 double *block) {
  const std::size_t stride = n.components * n.slots;
  double *out = half;
  for (std::size_t q = 0; q < n.points; ++q)
    for (std::size_t s = rows.begin; s < rows.end; ++s, out += packs * lanes) {
      Pack sums[packs] = {};
      for (std::size_t t = columns.begin; t < columns.end; ++t)
        for (std::size_t p = 0; p < packs; ++p)
          sums[p] += D[(q * stride + s) * stride + t] *
                     pack_at(basis + (q * n.slots + t) * n.width + first + p * lanes);
      for (std::size_t p = 0; p < packs; ++p)
        pack_at(out + p * lanes) = geometry[q].volume * sums[p];
    }

  for (std::size_t a = 0; a < n.width; a += lanes) {
    Pack sums[lanes][packs] = {};
    const double *in = half;
    for (std::size_t q = 0; q < n.points; ++q)
      for (std::size_t s = rows.begin; s < rows.end; ++s, in += packs * lanes)
        for (std::size_t r = 0; r < lanes; ++r)
          for (std::size_t p = 0; p < packs; ++p)
            sums[r][p] += basis[(q * n.slots + s) * n.width + a + r] * pack_at(in + p * lanes);
    for (std::size_t r = 0; r < lanes; ++r)
      for (std::size_t p = 0; p < packs; ++p)
        pack_at(block + (a + r) * n.width + first + p * lanes) = sums[r][p];
  }
}

TERTIUM_VECTORIZED void contract(KernelSizes n, Range rows, Range columns,
                                 const PointGeometry *geometry, const double *basis,
                                 const double *D, double *half, double *block) {
  // One pack alone is slow, so an odd number of them ends with three.
  std::size_t first = 0;
  for (; first + 2 * lanes <= n.width && first + most_packs * lanes != n.width; first += 2 * lanes)
    contract_columns<2>(n, rows, columns, geometry, basis, D, first, half, block);
  if (first + most_packs * lanes == n.width)
    contract_columns<most_packs>(n, rows, columns, geometry, basis, D, first, half, block);
  else if (first < n.width)
    contract_columns<1>(n, rows, columns, geometry, basis, D, first, half, block);
}

/// Those of the @p rows of D that are not zero at every point. Most of the p_i's are.
Range used_rows(KernelSizes n, Range rows, Range columns, const double *D) {
  const std::size_t stride = n.components * n.slots;
  const auto is_used = [&](std::size_t s) {
    for (std::size_t q = 0; q < n.points; ++q)
      for (std::size_t t = columns.begin; t < columns.end; ++t)
        if (D[(q * stride + s) * stride + t] != 0)
          return true;
    return false;
  };
  while (rows.size() > 0 && !is_used(rows.end - 1))
    --rows.end;
  while (rows.size() > 0 && !is_used(rows.begin))
    ++rows.begin;
  return rows;
}

TERTIUM_VECTORIZED void add_outer_block(std::size_t width, const double *rows,
                                        const double *columns, double *block) {
  for (std::size_t a = 0; a < width; ++a)
    for (std::size_t b = 0; b < width; b += lanes)
      pack_at(block + a * width + b) += rows[a] * pack_at(columns + b);
}

} // namespace

void CellKernel::reinit(const Cell &new_cell, const ShapeTable &table,
                        const PointGeometry *new_geometry, bool with_hessian) {
  cell = &new_cell;
  geometry = new_geometry;
  n_points = table.size();
  n_slots = slot_count(space.dimension, with_hessian);
  width = table.width;
  grow(basis, std::size_t{n_points} * n_slots * width);
  grow(variables, n_points * n_variables());
  grow(fluxes, n_points * n_variables());
  grow(tangents, n_points * n_variables() * n_variables());
  map_gradients(table, geometry, space.dimension, n_slots, basis.data());
  if (with_hessian)
    map_hessians(table);
}

void CellKernel::map_hessians(const ShapeTable &table) {
  const unsigned int dimension = space.dimension;
  const CellPositions positions(space, *cell);
  for (unsigned int q = 0; q < n_points; ++q) {
    double *at_point = &basis[std::size_t{q} * n_slots * width];
    std::fill(at_point + std::size_t{1 + dimension} * width,
              at_point + std::size_t{n_slots} * width, 0.0);
    const Matrix3 &inverse = geometry[q].inverse_jacobian;
    for (unsigned int m = 0; m < dimension; ++m)
      for (unsigned int n = 0; n < dimension; ++n) {
        // The map's own curvature is no curvature of the field.
        const double *reference = table.at(q, hessian_slot(dimension, m, n));
        const Vector3 curvature = positions.combine(reference);
        std::array<double, 28> corrected{};
        std::copy_n(reference, width, corrected.begin());
        for (unsigned int i = 0; i < dimension; ++i)
          for (unsigned int a = 0; a < width; ++a)
            corrected[a] -= curvature[i] * at_point[(1 + i) * width + a];
        for (unsigned int j = 0; j < dimension; ++j)
          for (unsigned int k = j; k < dimension; ++k)
            for (unsigned int a = 0; a < width; ++a)
              at_point[hessian_slot(dimension, j, k) * width + a] +=
                  inverse[m][j] * inverse[n][k] * corrected[a];
      }
  }
}

void CellKernel::interpolate(const double *state) {
  const KernelSizes sizes{n_points, n_slots, width, cell->n_components};
  for (unsigned int first = 0; first < cell->n_components; first += lanes) {
    const unsigned int count = std::min<unsigned int>(lanes, cell->n_components - first);

    // Differences to the first node keep the digits of a small gradient in a large value.
    std::array<double, lanes> offsets{};
    std::array<double, 28 * lanes> nodal;
    for (std::size_t a = 0; a < width; ++a)
      pack_at(&nodal[a * lanes]) = Pack{};
    for (unsigned int c = 0; c < count; ++c) {
      const Field field = space.field_of(first + c);
      const double *values = state + (first + c - space.first_component(field));
      offsets[c] = values[space.node(*cell, 0).dofs[field]];
      for (unsigned int a = 1; a < cell->n_nodes(); ++a)
        nodal[a * lanes + c] = values[space.node(*cell, a).dofs[field]] - offsets[c];
    }

    double *out = &variables[std::size_t{first} * n_slots];
    interpolate_lanes(sizes, count, basis.data(), nodal.data(), out);
    for (std::size_t q = 0; q < n_points; ++q)
      for (std::size_t c = 0; c < count; ++c)
        out[q * n_variables() + c * n_slots] += offsets[c];
  }
}

PointTerms CellKernel::open_terms(unsigned int point, bool with_flux, bool with_tangent) {
  const std::size_t size = n_variables();
  PointTerms terms{space.dimension, cell->n_components, n_slots, &variables[point * size]};
  terms.hoop = geometry[point].hoop;
  terms.flux = with_flux ? &fluxes[point * size] : nullptr;
  terms.tangent = with_tangent ? &tangents[point * size * size] : nullptr;
  return terms;
}

PointTerms CellKernel::terms(unsigned int point, bool with_flux, bool with_tangent) {
  const PointTerms terms = open_terms(point, with_flux, with_tangent);
  const std::size_t size = terms.size();
  std::fill_n(terms.flux, with_flux ? size : 0, 0.0);
  std::fill_n(terms.tangent, with_tangent ? size * size : 0, 0.0);
  return terms;
}

Matrix3 CellKernel::displacement_gradient(unsigned int point) const {
  Matrix3 gradient;
  for (std::size_t i = 0; i < space.dimension; ++i)
    for (std::size_t j = 0; j < space.dimension; ++j)
      gradient[i][j] = variables[point * n_variables() + i * n_slots + 1 + j];
  const HoopFactors &hoop = geometry[point].hoop;
  gradient[2][2] +=
      hoop.by_value * variables[point * n_variables()] + hoop.by_gradient * gradient[0][0];
  return gradient;
}

void CellKernel::add_to_gradient(unsigned int point, const Matrix3 &change) {
  for (std::size_t i = 0; i < space.dimension; ++i)
    for (std::size_t j = 0; j < space.dimension; ++j)
      variables[point * n_variables() + i * n_slots + 1 + j] += change[i][j];
}

void CellKernel::integrate_residual() {
  grow(cell_residual, std::size_t{cell->n_components} * width);
  integrate_fluxes({n_points, n_slots, width, cell->n_components}, geometry, basis.data(),
                   fluxes.data(), cell_residual.data());
}

void CellKernel::integrate_block(unsigned int row_component, Range row_slots,
                                 unsigned int column_component, Range column_slots) {
  const KernelSizes sizes{n_points, n_slots, width, cell->n_components};
  const double *D = &tangents[(row_component * n_variables() + column_component) * n_slots];
  if (std::max(row_component, column_component) > space.dimension)
    row_slots = used_rows(sizes, row_slots, column_slots, D);
  contract(sizes, row_slots, column_slots, geometry, basis.data(), D, half_product.data(),
           &cell_tangent[block_start(row_component, column_component)]);
}

void CellKernel::integrate_tangent(const Material &material) {
  const Model &model = space.model;
  const bool known_symmetric = material.built_in != nullptr;
  const unsigned int theta = space.dimension;
  grow(cell_tangent, block_start(cell->n_components, 0));
  grow(half_product, most_packs * lanes * n_points * n_slots);
  const Range value{0, 1};
  const Range gradient{1, 1 + space.dimension};
  const Range both{0, gradient.end};
  const unsigned int first_radial = model.is_axisymmetric() ? 0 : 1;
  const auto slots_of = [&](unsigned int c) {
    return c < theta ? Range{c == 0 ? first_radial : 1, n_slots} : both;
  };

  for (unsigned int row = 0; row < cell->n_components && model.mechanical; ++row)
    for (unsigned int column = 0; column <= row; ++column) {
      if (row == theta || column == theta)
        continue;
      integrate_block(row, slots_of(row), column, slots_of(column));
      if (row == column)
        continue;
      if (!known_symmetric) {
        integrate_block(column, slots_of(column), row, slots_of(row));
        continue;
      }
      const double *lower = &cell_tangent[block_start(row, column)];
      double *upper = &cell_tangent[block_start(column, row)];
      for (unsigned int a = 0; a < cell->n_nodes(); ++a)
        for (unsigned int b = 0; b < cell->n_nodes(); ++b)
          upper[a * width + b] = lower[b * width + a];
    }
  if (!model.thermal)
    return;
  integrate_block(theta, both, theta, both);
  for (unsigned int i = 0; i < theta && model.mechanical; ++i) {
    const Range strained{slots_of(i).begin, gradient.end};
    integrate_block(i, strained, theta, value);
    integrate_block(theta, material.makes_heat ? both : gradient, i, strained);
  }
}

TERTIUM_VECTORIZED void CellKernel::differentiate(unsigned int point, const Matrix3 &by_deformation,
                                                  double by_temperature, double *nodal) const {
  const double *values = &basis[std::size_t{point} * n_slots * width];
  const HoopFactors &hoop = geometry[point].hoop;
  for (std::size_t a = 0; a < width; a += lanes) {
    const double *slots = values + a;
    for (std::size_t i = 0; i < space.dimension; ++i) {
      Pack sum{};
      for (std::size_t j = 0; j < space.dimension; ++j)
        sum += by_deformation[i][j] * pack_at(slots + (1 + j) * width);
      pack_at(nodal + i * width + a) = sum;
    }
    pack_at(nodal + a) += by_deformation[2][2] * (hoop.by_value * pack_at(slots) +
                                                  hoop.by_gradient * pack_at(slots + width));
    pack_at(nodal + std::size_t{space.dimension} * width + a) = by_temperature * pack_at(slots);
  }
}

TERTIUM_VECTORIZED void CellKernel::add_derivatives(unsigned int point, const double *by_variables,
                                                    double *nodal) const {
  const double *values = &basis[std::size_t{point} * n_slots * width];
  for (std::size_t c = 0; c <= space.dimension; ++c)
    for (std::size_t s = 0; s < n_slots; ++s)
      for (std::size_t a = 0; a < width; a += lanes)
        pack_at(nodal + c * width + a) +=
            by_variables[c * n_slots + s] * pack_at(values + s * width + a);
}

void CellKernel::add_to_tangent(const double *rows, const double *columns) {
  const unsigned int count = space.dimension + (space.model.thermal ? 1 : 0);
  for (unsigned int row = 0; row < count; ++row)
    for (unsigned int column = 0; column < count; ++column)
      add_outer_block(width, rows + std::size_t{row} * width, columns + std::size_t{column} * width,
                      &cell_tangent[block_start(row, column)]);
}

void CellKernel::multiply_tangent(const double *direction) {
  cell_residual.assign(std::size_t{cell->n_components} * width, 0.0);
  for (unsigned int row = 0; row < space.dimension; ++row)
    for (unsigned int column = 0; column < space.dimension; ++column)
      for (unsigned int a = 0; a < cell->n_nodes(); ++a)
        for (unsigned int b = 0; b < cell->n_nodes(); ++b)
          cell_residual[row * width + a] +=
              tangent(row, column, a)[b] * direction[space.dof(space.node(*cell, b), column)];
}

void CellKernel::add_residual(Residual &sum) const {
  for (unsigned int c = 0; c < cell->n_components; ++c)
    for (unsigned int a = 0; a < cell->n_nodes(); ++a)
      if (const unsigned int dof = space.dof(space.node(*cell, a), c); space.owns(dof)) {
        sum.value.local_element(dof) += residual(c)[a];
        sum.magnitude.local_element(dof) += std::abs(residual(c)[a]);
      }
}

} // namespace tertium
