#include "sample_meshes.h"

#include "mesh/distribution/distributed_mesh.h"
#include "mesh/face_table.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

#include <numeric>
#include <random>
#include <set>

namespace tertium::mesh_tests {
namespace {

double over_ranks(double value) {
  return dealii::Utilities::MPI::sum(value, MPI_COMM_WORLD);
}

/// Uses each cell's index as its piece and its material id. Only rank 0 gives the mesh.
template <int dim>
DistributedMesh<dim> spread(const Mesh &mesh, unsigned int refinements,
                            std::vector<unsigned int> weights = {},
                            bool keeps_vertex_order = false) {
  weights.resize(mesh.cells.size(), 1);
  std::vector<CellTags> tags;
  for (unsigned int cell = 0; cell < weights.size(); ++cell)
    tags.push_back({cell, cell, weights[cell]});
  const bool is_first = dealii::Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0;
  return {is_first ? mesh : Mesh(), tags, refinements, MPI_COMM_WORLD, nullptr, keeps_vertex_order};
}

template <int dim>
void expect_each_cell_once(const Mesh &mesh, const DistributedMesh<dim> &distributed,
                           unsigned int refinements) {
  std::vector<unsigned int> owners(mesh.cells.size() << (dim * refinements));
  EXPECT_EQ(distributed.triangulation().n_global_active_cells(), owners.size());
  for (const auto &cell : distributed.triangulation().active_cell_iterators()) {
    if (cell->is_artificial())
      continue;
    EXPECT_EQ(distributed.piece_of(cell), cell->material_id());
    EXPECT_EQ(distributed.global_index(cell) >> (dim * refinements), cell->material_id());
    owners.at(distributed.global_index(cell)) += cell->is_locally_owned() ? 1 : 0;
  }
  dealii::Utilities::MPI::sum(owners, MPI_COMM_WORLD, owners);
  EXPECT_EQ(owners, std::vector<unsigned int>(owners.size(), 1));
}

/// Renumbers the vertices of each cell by a random symmetry of its shape.
void turn_cells(Mesh &mesh) {
  std::mt19937 random(1);
  for (MeshCell &cell : mesh.cells) {
    const ShapeFacts &table = shape_table(cell.shape);
    if (table.is_simplex) {
      std::shuffle(cell.nodes.begin(), cell.nodes.end(), random);
      continue;
    }
    const LocalNodes before = cell.nodes;
    const unsigned int flips = random() % table.n_vertices;
    for (unsigned int v = 0; v < table.n_vertices; ++v)
      cell.nodes[v] = before[table.mirrored[v] ^ flips];
  }
}

void split_every_other_quadrilateral(Mesh &mesh) {
  const std::size_t count = mesh.cells.size();
  for (std::size_t c = 0; c < count; c += 2) {
    const LocalNodes v = mesh.cells[c].nodes;
    mesh.cells[c] = {CellShape::triangle, {v[0], v[1], v[3]}};
    mesh.cells.push_back({CellShape::triangle, {v[0], v[3], v[2]}});
  }
}

/// Checks groups on the top of stack(), on the lower side of its gap, and on both together.
template <int dim>
void check_stack(Mesh mesh, unsigned int refinements, double scale = 1, double shift = 0,
                 bool keeps_vertex_order = false) {
  mesh.face_groups = {{"top", -1, {}}, {"inner", -1, {}}, {"both", -1, {}}};
  for (const MeshCell &cell : mesh.cells)
    for (unsigned int f = 0; f < shape_table(cell.shape).faces.size(); ++f)
      for (const auto &[group, level] : {std::pair(0, 3.5), {1, 1.}, {2, 3.5}, {2, 1.}}) {
        const LocalNodes face = face_vertices(cell, f);
        const auto is_level = [&, z = level](unsigned int v) {
          return mesh.nodes[v][dim - 1] == z;
        };
        if (std::all_of(face.begin(), face.end(), is_level))
          mesh.face_groups[group].faces.push_back(face);
      }
  for (Coordinates &node : mesh.nodes)
    for (double &x : node)
      x = scale * (x + shift);
  turn_cells(mesh);
  prepare_mesh(mesh, here);

  const auto distributed = spread<dim>(mesh, refinements, {}, keeps_vertex_order);
  expect_each_cell_once(mesh, distributed, refinements);
  double volume = 0;
  for (const auto &cell : distributed.triangulation().active_cell_iterators()) {
    if (cell->is_artificial())
      continue;
    for (const unsigned int f : cell->face_indices()) {
      const double level = cell->face(f)->center()[dim - 1] / scale - shift;
      LocalNodes expected;
      if (std::abs(level - 3.5) < 1e-6)
        expected = {0, 2};
      if (std::abs(level - 1) < 1e-6)
        expected = {1, 2};
      LocalNodes groups = distributed.face_groups(cell, f);
      groups.erase(std::upper_bound(groups.begin(), groups.end(), 2U), groups.end());
      EXPECT_EQ(groups, expected);
    }
    // Signed, so that a cell turned inside out shows.
    Tangents edges{{{}, {}, {0, 0, 1}}};
    const bool simplex = cell->reference_cell().is_simplex();
    for (unsigned int e = 0; e < dim; ++e)
      for (unsigned int d = 0; d < dim; ++d)
        edges[e][d] = (cell->vertex(simplex ? e + 1 : 1U << e)[d] - cell->vertex(0)[d]) / scale;
    if (cell->is_locally_owned())
      volume += determinant(edges) / (simplex ? dim * (dim - 1) : 1);
  }
  EXPECT_NEAR(over_ranks(volume), dim == 2 ? 10.5 : 21, 1e-6);
}

TEST(ParallelDistributedMesh, KeepsCellsAndFaceGroupsUnderRefinement) {
  for (const unsigned int refinements : {0, 1, 2})
    for (const char *type : {"box", "simplex"}) {
      SCOPED_TRACE(type + std::to_string(refinements));
      check_stack<2>(stack(2, type), refinements);
      check_stack<3>(stack(3, type), refinements);
    }
}

TEST(ParallelDistributedMesh, RefinesTurnedBoxesThatKeepTheirVertexOrder) {
  check_stack<2>(stack(2, "box"), 2, 1, 0, true);
  check_stack<3>(stack(3, "box"), 2, 1, 0, true);
}

TEST(ParallelDistributedMesh, MixesTrianglesAndQuadrilaterals) {
  Mesh mesh = stack(2, "box");
  split_every_other_quadrilateral(mesh);
  for (const unsigned int refinements : {0, 1, 2})
    check_stack<2>(mesh, refinements);
}

TEST(ParallelDistributedMesh, WorksAtAnySizeAndFarFromTheOrigin) {
  for (const double scale : {1e-6, 1e3})
    for (const char *type : {"box", "simplex"}) {
      check_stack<2>(stack(2, type), 1, scale, 1e6);
      check_stack<3>(stack(3, type), 1, scale, 1e6);
    }
}

TEST(ParallelDistributedMesh, TakesFewerCellsThanRanks) {
  for (const CellShape shape : {CellShape::triangle, CellShape::quadrilateral,
                                CellShape::tetrahedron, CellShape::hexahedron}) {
    const ShapeFacts &table = shape_table(shape);
    Mesh mesh{table.dimension, table.node_points, {{shape, LocalNodes(table.n_vertices)}}, {}, {}};
    std::iota(mesh.cells[0].nodes.begin(), mesh.cells[0].nodes.end(), 0);
    prepare_mesh(mesh, here);
    const auto check = [&](const auto &distributed) {
      expect_each_cell_once(mesh, distributed, 0);
      EXPECT_FALSE(distributed.triangulation().is_mixed_mesh());
    };
    if (table.dimension == 2)
      check(spread<2>(mesh, 0));
    else
      check(spread<3>(mesh, 0));
  }
}

TEST(ParallelDistributedMesh, TakesARingWhoseEdgesCannotBeAligned) {
  constexpr unsigned int segments = 12;
  Mesh mesh;
  mesh.dimension = 3;
  for (unsigned int s = 0; s < segments; ++s) {
    const double angle = 2 * M_PI * s / segments;
    MeshCell cell{CellShape::hexahedron, {}};
    for (const double corner : {0., 0.5, 1.5, 1.}) {
      const double twist = M_PI * corner + angle / 2;
      const double radius = 10 + std::cos(twist);
      cell.nodes.push_back(static_cast<unsigned int>(mesh.nodes.size()));
      mesh.nodes.push_back({radius * std::cos(angle), radius * std::sin(angle), std::sin(twist)});
    }
    for (unsigned int v = 0; v < 4; ++v)
      cell.nodes.push_back(s + 1 < segments ? 4 * (s + 1) + v : 3 - v);
    mesh.cells.push_back(cell);
  }
  prepare_mesh(mesh, here);
  for (const unsigned int refinements : {0, 1}) {
    const auto distributed = spread<3>(mesh, refinements);
    expect_each_cell_once(mesh, distributed, refinements);
    double outer_faces = 0;
    for (const auto &cell : distributed.triangulation().active_cell_iterators())
      for (const unsigned int f : cell->face_indices())
        outer_faces += cell->is_locally_owned() && cell->at_boundary(f) ? 1 : 0;
    EXPECT_EQ(over_ranks(outer_faces), (4 * segments) << (2 * refinements));
  }
}

/// Every cell that shares a vertex with an owned cell must be owned or a ghost.
template <int dim>
void check_ghost_layer(Mesh mesh) {
  prepare_mesh(mesh, here);
  expect_each_cell_once(mesh, spread<dim>(mesh, 1), 1);
  const auto distributed = spread<dim>(mesh, 0);
  std::set<unsigned int> owned_nodes, known_cells;
  for (const auto &cell : distributed.triangulation().active_cell_iterators()) {
    if (cell->is_artificial())
      continue;
    known_cells.insert(distributed.piece_of(cell));
    const LocalNodes &nodes = mesh.cells[distributed.piece_of(cell)].nodes;
    if (cell->is_locally_owned())
      owned_nodes.insert(nodes.begin(), nodes.end());
  }
  for (unsigned int c = 0; c < mesh.cells.size(); ++c)
    for (const unsigned int node : mesh.cells[c].nodes)
      EXPECT_GE(known_cells.count(c), owned_nodes.count(node));
}

TEST(ParallelDistributedMesh, SeesNeighboursThatShareOnlyACornerOrAnEdge) {
  std::mt19937 random(2);
  const auto thinned = [&](Mesh mesh, std::size_t n_removed) {
    std::shuffle(mesh.cells.begin(), mesh.cells.end(), random);
    mesh.cells.resize(mesh.cells.size() - n_removed);
    mesh.regions.clear();
    return mesh;
  };
  for (std::size_t n_removed = 0; n_removed < 10; ++n_removed)
    for (const char *type : {"box", "simplex"}) {
      check_ghost_layer<2>(thinned(stack(2, type), n_removed));
      check_ghost_layer<3>(thinned(stack(3, type), n_removed));
      check_ghost_layer<3>(thinned(stack(3, type), 10 + n_removed));
    }
}

TEST(ParallelDistributedMesh, PutsBoxesOnP4est) {
  const auto on_p4est = [](const auto &triangulation) {
    constexpr int dim = std::decay_t<decltype(triangulation)>::dimension;
    return dynamic_cast<const dealii::parallel::distributed::Triangulation<dim> *>(
               &triangulation) != nullptr;
  };
  Mesh plane = stack(2, "box");
  Mesh solid = stack(3, "box");
  for (Mesh *mesh : {&plane, &solid}) {
    turn_cells(*mesh);
    prepare_mesh(*mesh, here);
  }
  EXPECT_TRUE(on_p4est(spread<2>(plane, 0).triangulation()));
  EXPECT_TRUE(on_p4est(spread<3>(solid, 0).triangulation()));
}

TEST(ParallelDistributedMesh, GivesNoRankAllOfALargeMeshOfBoxes) {
  dealii::Triangulation<2> square;
  dealii::GridGenerator::subdivided_hyper_cube(square, 101);
  const DistributedMesh<2> distributed = spread<2>(to_mesh(square), 0);
  EXPECT_EQ(distributed.triangulation().n_global_active_cells(), 101 * 101);
  EXPECT_LT(distributed.triangulation().n_cells(), 1.1 * 101 * 101 / over_ranks(1));
}

TEST(ParallelDistributedMesh, TakesUnstructuredBoxes) {
  const MeshFolder folder;
  const std::string start = "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMin = 1;";
  check_ghost_layer<2>(
      folder.read("a.geo", start + "Disk(1) = {0, 0, 0, 2}; Mesh.SubdivisionAlgorithm = 1;"));
  check_ghost_layer<3>(
      folder.read("a.geo", start + "Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.SubdivisionAlgorithm = 2;"));
  // Two quadrilaterals that share two faces.
  check_ghost_layer<2>(
      {2,
       {{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {2, 2, 0}, {1, 1, 0}},
       {{CellShape::quadrilateral, {0, 1, 2, 4}}, {CellShape::quadrilateral, {4, 1, 2, 3}}},
       {},
       {}});
}

TEST(ParallelDistributedMesh, BalancesWeights) {
  for (const unsigned int refinements : {0, 1})
    for (const char *type : {"box", "simplex"}) {
      const Mesh mesh = generated("layers", 2,
                                  {{"Extent", "1"},
                                   {"Cells", "24"},
                                   {"Layers", "heavy: 1: 6, light: 3: 18"},
                                   {"Cell type", type}});
      std::vector<unsigned int> weights(mesh.regions[0].cells.size(), 10);
      weights.resize(mesh.cells.size(), 1);
      const auto distributed = spread<2>(mesh, refinements, weights);
      double load = 0;
      for (const auto &cell : distributed.triangulation().active_cell_iterators())
        load += cell->is_locally_owned() ? weights[distributed.piece_of(cell)] : 0;
      const double mean =
          over_ranks(load) / dealii::Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD);
      EXPECT_NEAR(load, mean, 0.06 * mean);
    }
}

/// Bends stack() by a quadratic function, which second-order cells hold exactly.
template <int dim>
void check_bent_stack(const char *type) {
  const auto lift = [](double x) { return 0.1 * x * x; };
  Mesh mesh = stack(dim, type);
  turn_cells(mesh);
  raise_order(mesh);
  for (Coordinates &node : mesh.nodes)
    node[dim - 1] += lift(node[0]);
  prepare_mesh(mesh, here);
  const auto distributed = spread<dim>(mesh, 1);
  for (const auto &cell : distributed.triangulation().active_cell_iterators())
    if (!cell->is_artificial()) {
      dealii::Point<dim> expected = cell->center();
      const double x = expected[0];
      const double left = std::floor(x);
      expected[dim - 1] += lift(x) - (left + 1 - x) * lift(left) - (x - left) * lift(left + 1);
      EXPECT_LT(distributed.curved_position(cell, cell->center()).distance(expected), 1e-13);
    }
}

TEST(ParallelDistributedMesh, PutsRefinedPointsOnTheCurvedGeometry) {
  for (const char *type : {"box", "simplex"}) {
    check_bent_stack<2>(type);
    check_bent_stack<3>(type);
  }
}

TEST(ParallelDistributedMesh, IsRefusedByToMesh) {
  const Mesh mesh = stack(2, "box");
  EXPECT_TRUE(
      mentions(message_of([&] { to_mesh(spread<2>(mesh, 0).triangulation()); }), {"distributed"}));
}

} // namespace
} // namespace tertium::mesh_tests
