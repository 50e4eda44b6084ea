#include "mesh/own_triangulation.h"

#include <tertium/base/errors.h>

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace tertium {

template <int dim>
OwnTriangulation::OwnTriangulation(const dealii::Triangulation<dim, dim> &original,
                                   Names region_names, Names face_names)
    : region_names(std::move(region_names)), face_names(std::move(face_names)) {
  check_is_serial(original);
  for (const auto &cell : original.cell_iterators())
    if (cell->has_children() && cell->n_children() != 1U << dim)
      throw InputError("The triangulation is refined anisotropically. Tertium takes hanging nodes "
                       "only from cells that are halved in all directions.");
  Copy<dim> &copy = std::get<dim - 2>(copies);
  copy = std::make_shared<dealii::Triangulation<dim>>();
  copy->copy_triangulation(original);
  for (const auto &cell : copy->active_cell_iterators()) {
    cell->clear_refine_flag();
    cell->clear_coarsen_flag();
  }
}

unsigned int OwnTriangulation::n_cells() const {
  return get<2>() != nullptr ? get<2>()->n_active_cells() : get<3>()->n_active_cells();
}

OwnTriangulation OwnTriangulation::refined(unsigned int times) const {
  if (times == 0)
    return *this;
  const auto refine = [&](const auto &copy) {
    OwnTriangulation finer(*copy, region_names, face_names);
    std::get<std::decay_t<decltype(copy)>>(finer.copies)->refine_global(times);
    return finer;
  };
  return get<2>() != nullptr ? refine(std::get<0>(copies)) : refine(std::get<1>(copies));
}

Mesh OwnTriangulation::active_cells() const {
  return get<2>() != nullptr ? active_cells_of(*get<2>(), region_names, face_names)
                             : active_cells_of(*get<3>(), region_names, face_names);
}

template OwnTriangulation::OwnTriangulation(const dealii::Triangulation<2, 2> &, Names, Names);
template OwnTriangulation::OwnTriangulation(const dealii::Triangulation<3, 3> &, Names, Names);

} // namespace tertium
