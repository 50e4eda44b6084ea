#include "mesh/distribution/triangulation_builders.h"

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "mesh/distribution/partition.h"
#include "mesh/face_table.h"
#include "mesh/mesh_archive.h"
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
  explicit CoarseGrid(const Mesh &mesh) {
    std::vector<unsigned int> vertex_of_node(mesh.nodes.size(), no_index);
    cells.reserve(mesh.cells.size());
    for (const MeshCell &cell : mesh.cells) {
      dealii::CellData<dim> &data = cells.emplace_back(vertex_count(cell.shape));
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
  }

  std::vector<dealii::Point<dim>> vertices;
  std::vector<dealii::CellData<dim>> cells;
};

/// With no cells yet.
template <int dim>
Mesh mesh_on(const std::vector<dealii::Point<dim>> &vertices) {
  Mesh mesh;
  mesh.dimension = dim;
  mesh.nodes.resize(vertices.size());
  for (std::size_t v = 0; v < vertices.size(); ++v)
    for (unsigned int d = 0; d < dim; ++d)
      mesh.nodes[v][d] = vertices[v][d];
  return mesh;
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
Mesh refined_cells(const Mesh &coarse, unsigned int refinements) {
  dealii::Triangulation<dim> serial;
  {
    CoarseGrid<dim> grid(coarse);
    // Of a mesh of quadrilaterals alone, deal.II takes for granted that their edges agree.
    if (dim == 2 && !has_simplices(coarse))
      align_edges(grid);
    serial.create_triangulation(grid.vertices, grid.cells, {});
  }
  serial.refine_global(refinements);
  Mesh fine = mesh_on(serial.get_vertices());
  fine.cells.resize(serial.n_active_cells());
  for (const auto &cell : serial.active_cell_iterators()) {
    const std::uint64_t path = refinement_path<dim>(cell);
    fine.cells[path].shape = coarse.cells[path >> (dim * refinements)].shape;
    for (const unsigned int v : cell->vertex_indices())
      fine.cells[path].nodes.push_back(cell->vertex_index(v));
  }
  return fine;
}

/// The rank of each refined cell.
std::vector<unsigned int> cell_owners(const Mesh &fine, const std::vector<CellTags> &tags,
                                      unsigned int refinements, MPI_Comm communicator) {
  std::vector<unsigned int> contacts(fine.cells.size());
  for (std::size_t c = 0; c < contacts.size(); ++c)
    contacts[c] = tags[c >> (fine.dimension * refinements)].weight > 1 ? 1 : 0;
  return partition_cells(fine, contacts, dealii::Utilities::MPI::n_mpi_processes(communicator));
}

template <int dim>
dealii::TriangulationDescription::Description<dim, dim>
describe_share(const MeshShare &share, unsigned int refinements, MPI_Comm communicator) {
  dealii::TriangulationDescription::Description<dim, dim> description{};
  description.comm = communicator;
  description.cell_infos.resize(1);
  CoarseGrid<dim> grid(share.fine);
  for (std::size_t c = 0; c < grid.cells.size(); ++c) {
    const unsigned int path = share.paths[c];
    grid.cells[c].material_id =
        share.sources.tags[share.sources.find(path >> (dim * refinements))].material_id;
    description.coarse_cell_index_to_coarse_cell_id.push_back(path);
    auto &info = description.cell_infos[0].emplace_back();
    info.id = dealii::CellId(path, std::vector<std::uint8_t>()).to_binary<dim>();
    info.subdomain_id = info.level_subdomain_id = share.owners[c];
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
std::optional<Mesh> aligned_boxes(const Mesh &mesh) {
  // At a pinch, p4est misses ghost cells or aborts.
  if (has_simplices(mesh) || is_pinched(mesh))
    return std::nullopt;
  CoarseGrid<dim> grid(mesh);
  if (!align_edges(grid))
    return std::nullopt;
  Mesh aligned = mesh_on(grid.vertices);
  for (const dealii::CellData<dim> &cell : grid.cells)
    aligned.cells.push_back(
        {mesh.cells.front().shape, {cell.vertices.begin(), cell.vertices.end()}});
  return aligned;
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_forest(const Mesh &aligned, const std::vector<CellTags> &tags, unsigned int refinements,
             MPI_Comm communicator) {
  CoarseGrid<dim> grid(aligned);
  for (std::size_t c = 0; c < grid.cells.size(); ++c)
    grid.cells[c].material_id = tags[c].material_id;
  auto forest = std::make_unique<dealii::parallel::distributed::Triangulation<dim>>(communicator);
  forest->create_triangulation(grid.vertices, grid.cells, {});
  const boost::signals2::scoped_connection weighting = forest->signals.weight.connect(
      [&](const auto &cell, auto /*status*/) { return tags[root_index<dim>(cell)].weight; });
  // Refining repartitions as well.
  if (refinements > 0)
    forest->refine_global(refinements);
  else if (dealii::Utilities::MPI::n_mpi_processes(communicator) > 1)
    forest->repartition();
  return forest;
}

template <int dim>
MeshShare share_out(const SourceCells &whole, std::optional<Mesh> aligned, unsigned int refinements,
                    MPI_Comm communicator) {
  std::optional<Mesh> made = std::move(aligned); // where the cells are not those of the whole
  std::vector<unsigned int> owners;
  std::optional<MeshSplitter> splitter;
  on_first_rank(communicator, [&] {
    if (refinements > 0)
      made = refined_cells<dim>(made ? *made : whole.mesh, refinements);
    const Mesh &fine = made ? *made : whole.mesh;
    owners = cell_owners(fine, whole.tags, refinements, communicator);
    splitter.emplace(whole, fine, refinements, owners,
                     dealii::Utilities::MPI::n_mpi_processes(communicator));
  });
  return hand_out(communicator, [&](unsigned int rank) { return splitter->share_of(rank); });
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>>
build_fully_distributed(const MeshShare &share, unsigned int refinements, MPI_Comm communicator) {
  const auto description = describe_share<dim>(share, refinements, communicator);
  auto triangulation =
      std::make_unique<dealii::parallel::fullydistributed::Triangulation<dim>>(communicator);
  triangulation->create_triangulation(description);

  // From deal.II 9.8 on, a field of cell_infos that older versions lack overwrites these.
  for (const auto &cell : triangulation->active_cell_iterators())
    cell->set_material_id(description.coarse_cells[cell->index()].material_id);
  return triangulation;
}

template <int dim>
std::unique_ptr<dealii::Triangulation<dim>> build_shared(const dealii::Triangulation<dim> &serial,
                                                         const SourceCells &whole,
                                                         MPI_Comm communicator) {
  std::vector<unsigned int> owners;
  on_first_rank(communicator,
                [&] { owners = cell_owners(whole.mesh, whole.tags, 0, communicator); });
  copy_from_first_rank(communicator, owners);
  dealii::Triangulation<dim> marked;
  marked.copy_triangulation(serial);
  for (const auto &cell : marked.active_cell_iterators())
    cell->set_subdomain_id(owners[cell->active_cell_index()]);

  using Shared = dealii::parallel::shared::Triangulation<dim>;
  auto shared =
      std::make_unique<Shared>(communicator, Shared::none,
                               /*allow_artificial_cells=*/true, Shared::partition_custom_signal);
  shared->copy_triangulation(marked);
  return shared;
}

template std::uint64_t refinement_path<2>(const dealii::Triangulation<2>::cell_iterator &);
template std::optional<Mesh> aligned_boxes<2>(const Mesh &);
template std::unique_ptr<dealii::Triangulation<2>>
build_forest(const Mesh &, const std::vector<CellTags> &, unsigned int, MPI_Comm);
template MeshShare share_out<2>(const SourceCells &, std::optional<Mesh>, unsigned int, MPI_Comm);
template std::unique_ptr<dealii::Triangulation<2>> build_fully_distributed(const MeshShare &,
                                                                           unsigned int, MPI_Comm);
template std::unique_ptr<dealii::Triangulation<2>> build_shared(const dealii::Triangulation<2> &,
                                                                const SourceCells &, MPI_Comm);

template std::uint64_t refinement_path<3>(const dealii::Triangulation<3>::cell_iterator &);
template std::optional<Mesh> aligned_boxes<3>(const Mesh &);
template std::unique_ptr<dealii::Triangulation<3>>
build_forest(const Mesh &, const std::vector<CellTags> &, unsigned int, MPI_Comm);
template MeshShare share_out<3>(const SourceCells &, std::optional<Mesh>, unsigned int, MPI_Comm);
template std::unique_ptr<dealii::Triangulation<3>> build_fully_distributed(const MeshShare &,
                                                                           unsigned int, MPI_Comm);
template std::unique_ptr<dealii::Triangulation<3>> build_shared(const dealii::Triangulation<3> &,
                                                                const SourceCells &, MPI_Comm);

} // namespace tertium
