#pragma once

#include <tertium/mesh/mesh.h>

#include <deal.II/fe/fe.h>

#include <memory>

namespace tertium {

/// The continuous scalar element for cells of @p shape. Elements of one degree fit together in an
/// hp::FECollection. @p serendipity matters for quadrilaterals and hexahedra of degree 2.
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim>> scalar_element(CellShape shape, unsigned int degree,
                                                           bool serendipity);

} // namespace tertium
