#include "discretization/elements/nodal_mapping.h"

#include "discretization/elements/with_support_points.h"
#include "discretization/geometry.h"
#include "mesh/cell_shape.h"

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/fe/mapping_q.h>

namespace tertium {
namespace {

/// It is quadratic for linear cells too: with a linear mapping, FEValues would take cells for
/// copies of each other by the triangulation's vertices, which refinement leaves off the curves.
template <int dim, typename Quadratic>
class NodalMapping : public WithSupportPoints<dim, Quadratic> {
public:
  using TriaCell = typename dealii::Triangulation<dim>::cell_iterator;
  using Vertices = decltype(std::declval<dealii::Mapping<dim>>().get_vertices(TriaCell()));

  NodalMapping(const Quadratic &base, const Grid<dim> &grid, const ReferenceElement &element)
      : WithSupportPoints<dim, Quadratic>(base), grid(grid) {
    std::vector<Point3> points;
    for (const auto &[x, y, z] : shape_table(element.shape).node_points)
      points.emplace_back(x, y, z);
    support = element.tabulate(points);
  }

  std::unique_ptr<dealii::Mapping<dim>> clone() const override {
    return std::make_unique<NodalMapping>(*this);
  }

  bool preserves_vertex_locations() const override { return false; }

  Vertices get_vertices(const TriaCell &cell) const override {
    const std::vector<dealii::Point<dim>> points = support_points(cell);
    return {points.begin(), points.begin() + cell->n_vertices()};
  }

protected:
  std::vector<dealii::Point<dim>> support_points(const TriaCell &cell) const override {
    const unsigned int index =
        cell->is_active() ? grid.space_cells[cell->active_cell_index()] : no_index;
    if (index == no_index)
      return this->inherited_support_points(cell);
    const CellPositions positions(grid.space, grid.space.cells[index]);
    std::vector<dealii::Point<dim>> points(support.size());
    for (unsigned int k = 0; k < points.size(); ++k)
      points[k] = resized<dim>(positions.position(support, k));
    return points;
  }

private:
  const Grid<dim> &grid;
  ShapeTable support;
};

} // namespace

template <int dim>
std::unique_ptr<dealii::Mapping<dim>> make_nodal_mapping(const Grid<dim> &grid,
                                                         const ReferenceElement &element) {
  if (element.simplex)
    return std::make_unique<NodalMapping<dim, dealii::MappingFE<dim>>>(
        dealii::MappingFE<dim>(dealii::FE_SimplexP<dim>(2)), grid, element);
  return std::make_unique<NodalMapping<dim, dealii::MappingQ<dim>>>(dealii::MappingQ<dim>(2), grid,
                                                                    element);
}

template std::unique_ptr<dealii::Mapping<2>> make_nodal_mapping(const Grid<2> &,
                                                                const ReferenceElement &);
template std::unique_ptr<dealii::Mapping<3>> make_nodal_mapping(const Grid<3> &,
                                                                const ReferenceElement &);

} // namespace tertium
