#include "mesh/distribution/triangulation_builders.h"

#include "mesh/distribution/partition.h"
#include "mesh/face_table.h"
#include "mesh/mesh_tools.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <algorithm>

namespace tertium {
namespace {

/// What deal.II makes a triangulation from.
template <int dim>
struct CoarseGrid {
  explicit CoarseGrid(const Mesh &mesh) : mesh(mesh), vertex_of_node(mesh.nodes.size(), no_index) {}

  void add_cell(unsigned int index, unsigned int material_id) {
    const MeshCell &cell = mesh.cells[index];
    dealii::CellData<dim> &data = cells.emplace_back(vertex_count(cell.shape));
    data.material_id = material_id;
    for (std::size_t v = 0; v < data.vertices.size(); ++v) {
      unsigned int &vertex = vertex_of_node[cell.nodes[v]];
      if (vertex == no_index) {
        vertex = static_cast<unsigned int>(vertices.size());
        dealii::Point<dim> &point = vertices.emplace_back();
        for (unsigned int d = 0; d < dim; ++d)
          point[d] = mesh.nodes[cell.nodes[v]][d];
      }
      data.vertices[v] = vertex;
    }
  }

  const Mesh &mesh;
  std::vector<unsigned int> vertex_of_node;
  std::vector<dealii::Point<dim>> vertices;
  std::vector<dealii::CellData<dim>> cells;
};

template <int dim>
CoarseGrid<dim> whole_grid(const DistributionRequest &request) {
  CoarseGrid<dim> grid(request.mesh);
  grid.cells.reserve(request.mesh.cells.size());
  for (unsigned int c = 0; c < request.mesh.cells.size(); ++c)
    grid.add_cell(c, request.material_ids[c]);
  return grid;
}

/// Whether all boxes that share an edge give it the same direction.
template <int dim>
bool edges_agree(const CoarseGrid<dim> &grid) {
  using Box = dealii::GeometryInfo<dim>;
  std::vector<boost::container::small_vector<unsigned int, dim>> heads(grid.vertices.size());
  const auto has_edge = [&](unsigned int from, unsigned int to) {
    return std::find(heads[from].begin(), heads[from].end(), to) != heads[from].end();
  };
  for (const dealii::CellData<dim> &cell : grid.cells)
    for (unsigned int line = 0; line < Box::lines_per_cell; ++line) {
      const unsigned int tail = cell.vertices[Box::line_to_cell_vertices(line, 0)];
      const unsigned int head = cell.vertices[Box::line_to_cell_vertices(line, 1)];
      if (has_edge(head, tail))
        return false;
      if (!has_edge(tail, head))
        heads[tail].push_back(head);
    }
  return true;
}

/// Turns the boxes so that their edges agree, which a ring with a twist does not allow.
template <int dim>
bool align_edges(CoarseGrid<dim> &grid) {
  if (edges_agree(grid))
    return true;
  dealii::GridTools::consistently_order_cells(grid.cells);
  return edges_agree(grid);
}

/// The refined cells, each at the index that is its refinement path.
template <int dim>
Mesh refined_cells(const DistributionRequest &request) {
  dealii::Triangulation<dim> serial;
  {
    CoarseGrid<dim> grid = whole_grid<dim>(request);

    // Of a mesh of quadrilaterals alone, deal.II takes for granted that their edges agree.
    if (dim == 2 && !has_simplices(request.mesh))
      align_edges(grid);
    serial.create_triangulation(grid.vertices, grid.cells, {});
  }
  serial.refine_global(request.refinements);

  Mesh fine;
  fine.dimension = dim;
  fine.nodes.resize(serial.n_vertices());
  for (std::size_t v = 0; v < fine.nodes.size(); ++v)
    for (unsigned int d = 0; d < dim; ++d)
      fine.nodes[v][d] = serial.get_vertices()[v][d];
  fine.cells.resize(serial.n_active_cells());
  for (const auto &cell : serial.active_cell_iterators()) {
    const std::uint64_t path = refinement_path<dim>(cell);
    fine.cells[path].shape = request.mesh.cells[path >> (dim * request.refinements)].shape;
    for (const unsigned int v : cell->vertex_indices())
      fine.cells[path].nodes.push_back(cell->vertex_index(v));
  }
  return fine;
}

/// The rank of each refined cell. One rank decides, so that all agree.
std::vector<unsigned int> cell_owners(const Mesh &fine, const DistributionRequest &request) {
  std::vector<unsigned int> owners(fine.cells.size());
  if (dealii::Utilities::MPI::this_mpi_process(request.communicator) == 0) {
    std::vector<unsigned int> contacts(fine.cells.size());
    for (std::size_t c = 0; c < contacts.size(); ++c)
      contacts[c] = request.weights[c >> (fine.dimension * request.refinements)] > 1 ? 1 : 0;
    owners = partition_cells(fine, contacts,
                             dealii::Utilities::MPI::n_mpi_processes(request.communicator));
  }
  dealii::Utilities::MPI::broadcast(owners.data(), owners.size(), 0, request.communicator);
  return owners;
}

/// The cells of @p rank and those that share a node with them.
std::vector<unsigned int> relevant_cells(const Mesh &fine, const std::vector<unsigned int> &owners,
                                         unsigned int rank) {
  std::vector<bool> touched(fine.nodes.size());
  for (std::size_t c = 0; c < owners.size(); ++c)
    if (owners[c] == rank)
      for (const unsigned int node : fine.cells[c].nodes)
        touched[node] = true;
  std::vector<unsigned int> relevant;
  for (unsigned int c = 0; c < owners.size(); ++c)
    if (std::any_of(fine.cells[c].nodes.begin(), fine.cells[c].nodes.end(),
                    [&](unsigned int node) { return touched[node]; }))
      relevant.push_back(c);
  return relevant;
}

template <int dim>
dealii::TriangulationDescription::Description<dim, dim>
describe_local_cells(const Mesh &fine, const DistributionRequest &request) {
  std::vector<unsigned int> owners = cell_owners(fine, request);
  const unsigned int rank = dealii::Utilities::MPI::this_mpi_process(request.communicator);
  std::vector<unsigned int> relevant = relevant_cells(fine, owners, rank);
  // deal.II would give a rank without cells a dummy box, and so a mix of cell shapes.
  if (relevant.empty()) {
    relevant = {0};
    owners[0] = dealii::numbers::artificial_subdomain_id;
  }

  dealii::TriangulationDescription::Description<dim, dim> description{};
  description.comm = request.communicator;
  description.cell_infos.resize(1);
  CoarseGrid<dim> grid(fine);
  for (const unsigned int c : relevant) {
    grid.add_cell(c, request.material_ids[c >> (dim * request.refinements)]);
    description.coarse_cell_index_to_coarse_cell_id.push_back(c);
    auto &info = description.cell_infos[0].emplace_back();
    info.id = dealii::CellId(c, std::vector<std::uint8_t>()).to_binary<dim>();
    info.subdomain_id = info.level_subdomain_id = owners[c];
    info.manifold_id = dealii::numbers::flat_manifold_id;
    info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
    info.manifold_quad_ids.fill(dealii::numbers::flat_manifold_id);
  }
  description.coarse_cells = std::move(grid.cells);
  description.coarse_cell_vertices = std::move(grid.vertices);
  return description;
}

} // namespace

template <int dim>
std::uint64_t refinement_path(const typename dealii::Triangulation<dim>::cell_iterator &cell) {
  const dealii::CellId id = cell->id();
  std::uint64_t path = root_index<dim>(cell);
  for (const std::uint8_t child : id.get_child_indices())
    path = (path << dim) + child;
  return path;
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_forest(const DistributionRequest &request) {
  if (has_simplices(request.mesh))
    return nullptr;
  // At a pinch, p4est misses ghost cells or aborts.
  if (is_pinched(request.mesh))
    return nullptr;
  CoarseGrid<dim> grid = whole_grid<dim>(request);
  if (!align_edges(grid))
    return nullptr;

  auto forest =
      std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(request.communicator);
  forest->create_triangulation(grid.vertices, grid.cells, {});
  const boost::signals2::scoped_connection weighting = forest->signals.weight.connect(
      [&](const auto &cell, auto /*status*/) { return request.weights[root_index<dim>(cell)]; });
  // Refining repartitions as well.
  if (request.refinements > 0)
    forest->refine_global(request.refinements);
  else if (dealii::Utilities::MPI::n_mpi_processes(request.communicator) > 1)
    forest->repartition();
  return forest;
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_fully_distributed(const DistributionRequest &request) {
  const auto description = request.refinements == 0
                               ? describe_local_cells<dim>(request.mesh, request)
                               : describe_local_cells<dim>(refined_cells<dim>(request), request);
  auto triangulation = std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(
      request.communicator);
  triangulation->create_triangulation(description);

  // From deal.II 9.8 on, a field of cell_infos that older versions lack overwrites these.
  for (const auto &cell : triangulation->active_cell_iterators())
    cell->set_material_id(description.coarse_cells[cell->index()].material_id);
  return triangulation;
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_shared(const dealii::Triangulation<dim> &serial,
                                                         const DistributionRequest &request) {
  const std::vector<unsigned int> owners = cell_owners(request.mesh, request);
  dealii::Triangulation<dim> marked;
  marked.copy_triangulation(serial);
  for (const auto &cell : marked.active_cell_iterators())
    cell->set_subdomain_id(owners[cell->active_cell_index()]);

  using Shared = dealii::parallel::shared::Triangulation<dim>;
  auto shared =
      std::make_unique<Shared>(request.communicator, Shared::none,
                               /*allow_artificial_cells=*/true, Shared::partition_custom_signal);
  shared->copy_triangulation(marked);
  return shared;
}

template std::unique_ptr<dealii::Triangulation<2>> build_shared(const dealii::Triangulation<2> &,
                                                                const DistributionRequest &);
template std::unique_ptr<dealii::Triangulation<3>> build_shared(const dealii::Triangulation<3> &,
                                                                const DistributionRequest &);
template std::uint64_t refinement_path<2>(const dealii::Triangulation<2>::cell_iterator &);
template std::uint64_t refinement_path<3>(const dealii::Triangulation<3>::cell_iterator &);
template std::unique_ptr<dealii::Triangulation<2>> build_forest(const DistributionRequest &);
template std::unique_ptr<dealii::Triangulation<3>> build_forest(const DistributionRequest &);
template std::unique_ptr<dealii::Triangulation<2>>
build_fully_distributed(const DistributionRequest &);
template std::unique_ptr<dealii::Triangulation<3>>
build_fully_distributed(const DistributionRequest &);

} // namespace tertium
