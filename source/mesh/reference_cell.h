#pragma once

#include <deal.II/grid/reference_cell.h>

namespace tertium {

/// deal.II's simplex or box. Its type is a template from deal.II 9.8 on, so no code names it.
template <int dim>
auto reference_cell(bool simplex) {
  return simplex ? dealii::ReferenceCells::get_simplex<dim>()
                 : dealii::ReferenceCells::get_hypercube<dim>();
}

} // namespace tertium
