#include "../../contrib/weak_form/weak_form.h"
#include "discretization/grid.h"
#include "discretization/sample_system.h"
#include "mesh/sample_meshes.h"

namespace tertium::system_tests {
namespace {

constexpr const char *weak_form_case = R"(
subsection Solid rubber
  set Regions               = lower, upper
  set Bulk modulus          = 20
  set Shear modulus         = 10
  set Thermal expansion     = 0.01
  set Reference temperature = 0.2
  set Conductivity          = 7
end
subsection Third medium air
  set Regions           = gap
  set Stiffness         = 0.5
  set Coupling modulus  = 3
  set Gradient modulus  = 0.2
  set Length scale      = 1.5
  set Thermal expansion = 0.02
  set Conductivity      = 2
end
subsection Boundary held
  set Faces          = x_min
  set Displacement x = 0
  set Displacement y = 0
  set Temperature    = 0
end)";

/// The stack with curved cells. "mixed" cuts every other quadrilateral in two.
Mesh warped_stack(unsigned int dimension, const std::string &cell_type) {
  Mesh mesh = mesh_tests::generated("layers", dimension,
                                    {{"Extent", dimension == 2 ? "3" : "3, 2"},
                                     {"Cells", dimension == 2 ? "2" : "1, 1"},
                                     {"Layers", "lower: 1: 1, gap: 0.5: 1, upper: 2: 1"},
                                     {"Cell type", cell_type == "simplex" ? "simplex" : "box"}});
  for (Region &region : mesh.regions)
    if (cell_type == "mixed") {
      MeshCell &cut = mesh.cells[region.cells[0]];
      const MeshCell other{CellShape::triangle, {cut.nodes[3], cut.nodes[2], cut.nodes[1]}};
      cut = {CellShape::triangle, {cut.nodes[0], cut.nodes[1], cut.nodes[2]}};
      region.cells.push_back(mesh.cells.size());
      mesh.cells.push_back(other);
    }
  mesh_tests::raise_order(mesh);
  for (Coordinates &node : mesh.nodes) {
    const auto [x, y, z] = node;
    node = {x + 0.04 * std::sin(y + z), y + 0.05 * std::sin(x + y + z),
            dimension == 2 ? 0 : z + 0.03 * std::cos(x - y)};
  }
  return mesh;
}

/// The residual at @p x and its derivative along @p direction, as the tutorial has them.
template <int dim>
std::array<Vector, 2> by_weak_form(const ContactSystem &system, const Vector &x,
                                   const Vector &direction, step_2::Material::Kind kind) {
  using Number = Sacado::Fad::DFad<double>;
  const step_2::Material rubber{step_2::Material::solid, 20, 10, 0.01, 0.2, 7};
  const step_2::Material air{kind, 0.5, 0.5, 0.02, 0.2, 2, 7, 3, 0.2, 1.5};
  const Grid<dim> &grid = system.space.grid<dim>();
  const WithGhosts state(x);
  const WithGhosts change(direction);
  std::array<Vector, 2> sums{Vector(system.space.partition), Vector(system.space.partition)};
  for (const auto &cell : grid.view.dof_handler().active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const ShapeTable &rule =
        system.points.rule(system.space.cells[grid.space_cells[cell->active_cell_index()]]);
    std::vector<dealii::Point<dim>> points(rule.size());
    std::transform(rule.points.begin(), rule.points.end(), points.begin(), resized<dim, 3>);
    dealii::FEValues<dim> fe_values(grid.view.mappings()[cell->active_fe_index()], cell->get_fe(),
                                    dealii::Quadrature<dim>(points, rule.weights),
                                    dealii::update_values | dealii::update_gradients |
                                        dealii::update_hessians | dealii::update_JxW_values);
    fe_values.reinit(cell);

    std::vector<GlobalDof> indices(cell->get_fe().n_dofs_per_cell());
    cell->get_dof_indices(indices);
    std::vector<Number> unknowns;
    for (const GlobalDof index : indices)
      unknowns.emplace_back(1, x(index)).fastAccessDx(0) = direction(index);
    const bool is_air = grid.view.material_ids("air").count(cell->material_id()) > 0;
    const std::vector<Number> residual =
        step_2::cell_residual(fe_values, is_air ? air : rubber, unknowns);
    for (std::size_t i = 0; i < indices.size(); ++i) {
      sums[0](indices[i]) += residual[i].val();
      sums[1](indices[i]) += residual[i].dx(0);
    }
  }
  for (Vector &sum : sums)
    sum.compress(dealii::VectorOperation::add);
  return sums;
}

void expect_kernel_is_weak_form(unsigned int dimension, const std::string &cell_type,
                                std::vector<std::string> assignments, bool is_direct) {
  SCOPED_TRACE(std::to_string(dimension) + "D " + cell_type + testing::PrintToString(assignments));
  Setup setup;
  setup.parameter_text = weak_form_case;
  setup.mesh = warped_stack(dimension, cell_type);
  assignments.emplace_back(is_direct ? "Third medium air/Regularization=direct gradient"
                                     : "Third medium air/Regularization=auxiliary fields");
  if (dimension == 3)
    assignments.insert(assignments.end(), {"Dimension=3", "Boundary held/Displacement z=0"});
  setup.assignments = assignments;
  SampleSystem sample(setup);

  // The squeeze takes the medium's conductivity past ln J = −1.
  Vector x = sample.wave(1.3, 0.03);
  for (const Node &node : sample.space.nodes)
    if (sample.space.owns(node))
      x.local_element(sample.space.dof(node, 0)) -= 0.7 * node.position[0];
  const Vector direction = sample.wave(7, 1);
  ASSERT_TRUE(sample.system.linearize(x, {}));
  std::array<Vector, 2> fast{sample.system.residual().value, Vector(sample.space.partition)};
  sample.system.multiply(direction, fast[1]);

  const auto kind =
      is_direct ? step_2::Material::direct_gradient : step_2::Material::auxiliary_fields;
  const std::array<Vector, 2> plain =
      (dimension == 2 ? by_weak_form<2> : by_weak_form<3>)(sample.system, x, direction, kind);
  for (const std::size_t k : {0, 1})
    expect_same_in_each_field(sample.system.layout(), fast[k], plain[k], 1e-10);
}

TEST(ParallelWeakForm, IsWhatTheFastKernelComputesOnEveryElement) {
  for (const unsigned int dimension : {2U, 3U}) {
    for (const char *cell_type : {"box", "simplex", "mixed"}) {
      if (dimension == 3 && cell_type == std::string("mixed"))
        continue;
      expect_kernel_is_weak_form(dimension, cell_type, {}, false);
      expect_kernel_is_weak_form(dimension, cell_type, {"Mesh/Degree=2"}, false);
      expect_kernel_is_weak_form(dimension, cell_type,
                                 {"Mesh/Degree=2", "Third medium air/Quadrature=gauss"}, true);
    }
    for (const bool is_direct : {false, true})
      expect_kernel_is_weak_form(dimension, "box", {"Mesh/Degree=2", "Mesh/Serendipity=true"},
                                 is_direct);
  }
}

} // namespace
} // namespace tertium::system_tests
