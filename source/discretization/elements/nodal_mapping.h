#pragma once

#include "discretization/grid.h"

namespace tertium {

/// The mapping that places the cells of one shape where the nodes of the grid's space put them.
template <int dim>
std::unique_ptr<dealii::Mapping<dim>> make_nodal_mapping(const Grid<dim> &grid,
                                                         const ReferenceElement &element);

} // namespace tertium
