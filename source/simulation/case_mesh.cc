#include "simulation/case_mesh.h"

#include <tertium/mesh/mesh_generator.h>

#include "base/parallel/collective.h"
#include "base/parallel/hand_out.h"
#include "mesh/built_in_source.h"
#include "mesh/mesh_archive.h"
#include "mesh/mesh_tools.h"

#include <deal.II/base/mpi.h>

#include <boost/container_hash/hash.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tertium {
namespace {

/// Refuses a mesh whose matrix alone would not fit.
void check_size(const Model &model, unsigned int n_ranks, const SourceLocation &where) {
  const double dimension = model.dimension();
  const double coarse = static_cast<double>(model.outline.n_cells);
  const double cells = coarse * std::pow(2, dimension * model.refinements);
  const double vertices = vertex_count(model.outline.pieces.front().shape);
  const double unknowns = (dimension + 1) * vertices * (model.degree == 2 ? 2 : 1);
  const double on_every_rank = model.triangulation ? cells : 0;
  check_mesh_fits(cells, 1000 * on_every_rank + (1000 + 8 * unknowns * unknowns) * cells / n_ranks,
                  where);
}

/// Calls @p work, and gives its ParameterError the line of the key.
void locate_errors(const Section &section, const std::function<void()> &work) {
  try {
    work();
  } catch (const ParameterError &error) {
    throw InputError(section.where(error.key), error.what());
  }
}

/// Ranks that have made different meshes are a sign of a fault in the user's code.
void check_same_on_all_ranks(const Mesh &mesh, MPI_Comm communicator) {
  std::size_t hash = boost::hash_value(mesh.nodes);
  for (const MeshCell &cell : mesh.cells)
    boost::hash_combine(hash, cell.nodes);
  if (dealii::Utilities::MPI::min(hash, communicator) !=
      dealii::Utilities::MPI::max(hash, communicator))
    throw InputError("The ranks made different meshes. All must get the same one.");
}

/// Rank 0 keeps its @p mesh whole, and all get its outline.
void take_mesh(Mesh mesh, const Section &section, unsigned int dimension, MPI_Comm communicator,
               Model &model) {
  on_first_rank(communicator, [&] {
    if (mesh.dimension != dimension)
      throw InputError(section.where(), "The mesh is in " + std::to_string(mesh.dimension) +
                                            "D. Set 'Dimension' to match it.");
    prepare_mesh(mesh, section.where());
    model.whole_mesh = {std::move(mesh), {}};
    model.outline = model.whole_mesh->survey();
  });
  copy_from_first_rank(communicator, model.outline);
}

void measure_extent(Model &model) {
  const unsigned int dimension = model.dimension();
  const auto [low, high] = bounding_box(model.outline);
  model.extent = std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});

  // About the roughness of machined faces: 1.2 µm on parts that are 20 mm across.
  constexpr double resting_share = 6e-5;
  const Vector3 sides = high - low;
  model.resting_gap = resting_share * std::min({sides[0], sides[1], sides[dimension - 1]});
}

} // namespace

void read_case_mesh(const Section &root, const GivenMesh &given, unsigned int dimension,
                    MPI_Comm communicator, const Case *earlier, Case &result) {
  const Section section = root.subsection("Mesh");
  Model &model = result.model;
  MeshKeys keys(model);
  const bool is_given = given.mesh != nullptr || given.triangulation;
  std::unique_ptr<MeshGenerator> generator;
  collectively(communicator, [&] {
    if (is_given && !given.overrides) {
      section.read({&keys});
    } else {
      generator = section.select<MeshGenerator>("Source", section.has("File") ? "file" : "layers");
      section.read({&keys, generator.get()});
    }
  });

  model.triangulation = given.triangulation;
  Mesh mesh;
  const auto make_mesh = [&] {
    locate_errors(section, [&] {
      mesh = given.triangulation ? given.triangulation.active_cells()
             : is_given          ? *given.mesh
                                 : generator->generate(dimension);
    });
  };
  if (!is_given && dynamic_cast<const BuiltInSource *>(generator.get()) != nullptr) {
    on_first_rank(communicator, make_mesh);
  } else {
    collectively(communicator, make_mesh);
    check_same_on_all_ranks(mesh, communicator);
  }
  take_mesh(std::move(mesh), section, dimension, communicator, model);
  const auto *source = dynamic_cast<const FileSource *>(generator.get());
  if (source != nullptr && !is_given) {
    result.mesh_facts = source->facts();
    model.numbering = std::exchange(result.mesh_facts.numbering, {});
    copy_from_first_rank(communicator, result.mesh_facts);
  }

  collectively(communicator, [&] {
    if (earlier != nullptr)
      result.mesh_facts = earlier->mesh_facts;
    if (earlier != nullptr && earlier->model.degree == 2)
      keys.degree = 2;
    model.notices = result.mesh_facts.notices;
    locate_errors(section, [&] { keys.choose_degree(source != nullptr); });
    check_size(model, dealii::Utilities::MPI::n_mpi_processes(communicator),
               section.where(model.refinements > 0 ? "Refinements" : "Cells"));
  });

  // Only the triangulation knows where its manifolds put the new vertices.
  if (model.triangulation && model.refinements > 0) {
    collectively(communicator, [&] {
      model.triangulation = model.triangulation.refined(std::exchange(model.refinements, 0));
    });
    take_mesh(model.triangulation.active_cells(), section, dimension, communicator, model);
  }
  measure_extent(model);
}

} // namespace tertium
