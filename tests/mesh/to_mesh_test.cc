#include "sample_meshes.h"

#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

namespace tertium::mesh_tests {
namespace {

TEST(ToMesh, KeepsIdsAndNames) {
  dealii::Triangulation<3> triangulation;
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation, {2, 1, 1}, {0, 0, 0}, {2, 3, 5},
                                                    true);
  for (const auto &cell : triangulation.active_cell_iterators())
    cell->set_material_id(7 + cell->active_cell_index());
  triangulation.refine_global(1);
  Mesh mesh = to_mesh(triangulation, {{8, "right"}}, {{5, "lid"}});
  prepare_mesh(mesh, here);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "7: 8 cells"), 15);
  EXPECT_DOUBLE_EQ(region_measure(mesh, "right (8)"), 15);
  EXPECT_DOUBLE_EQ(face_measure(mesh, "lid (5)"), 6);

  triangulation.begin_active()->set_refine_flag();
  triangulation.execute_coarsening_and_refinement();
  EXPECT_TRUE(mentions(message_of([&] { to_mesh(triangulation); }), {"hanging nodes"}));
}

template <int dim>
void expect_node_order(CellShape shape, const dealii::FiniteElement<dim> &element) {
  const std::vector<Coordinates> &points = shape_table(shape).node_points;
  ASSERT_EQ(points.size(), element.n_dofs_per_cell());
  for (unsigned int n = 0; n < points.size(); ++n)
    for (unsigned int d = 0; d < dim; ++d)
      EXPECT_NEAR(points[n][d], element.unit_support_point(n)[d], 1e-15);
}

TEST(CellShapes, OrderTheirNodesAsTheQuadraticElementsDo) {
  expect_node_order(CellShape::triangle, dealii::FE_SimplexP<2>(2));
  expect_node_order(CellShape::tetrahedron, dealii::FE_SimplexP<3>(2));
  expect_node_order(CellShape::quadrilateral, dealii::FE_Q<2>(2));
  expect_node_order(CellShape::hexahedron, dealii::FE_Q<3>(2));
}

} // namespace
} // namespace tertium::mesh_tests
