#include "simulation/case_mesh.h"

#include <tertium/mesh/mesh_generator.h>

#include "base/parallel/collective.h"
#include "mesh/mesh_tools.h"
#include "mesh/readers/mesh_archive.h"

#include <deal.II/base/mpi.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tertium {
namespace {

/// Refuses a mesh whose matrix alone would not fit.
void check_size(const Model &model, unsigned int n_ranks, const SourceLocation &where) {
  const double dimension = model.dimension();
  const double coarse = static_cast<double>(model.mesh.cells.size());
  const double cells = coarse * std::pow(2, dimension * model.refinements);
  const double vertices = vertex_count(model.mesh.cells.front().shape);
  const double unknowns = (dimension + 1) * vertices * (model.degree == 2 ? 2 : 1);
  const double on_every_rank = model.triangulation ? cells : coarse;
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

void prepare_case_mesh(const Section &section, unsigned int dimension, unsigned int n_ranks,
                       Model &model) {
  if (model.mesh.dimension != dimension)
    throw InputError(section.where(), "The mesh is in " + std::to_string(model.mesh.dimension) +
                                          "D. Set 'Dimension' to match it.");
  prepare_mesh(model.mesh, section.where());
  check_size(model, n_ranks, section.where(model.refinements > 0 ? "Refinements" : "Cells"));

  // Only the triangulation knows where its manifolds put the new vertices.
  if (model.triangulation && model.refinements > 0) {
    model.triangulation = model.triangulation.refined(std::exchange(model.refinements, 0));
    model.mesh = model.triangulation.active_cells();
    prepare_mesh(model.mesh, section.where());
  }
  const auto [low, high] = bounding_box(model.mesh);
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
  const auto make_mesh = [&] {
    locate_errors(section, [&] {
      model.mesh = given.triangulation ? given.triangulation.active_cells()
                   : is_given          ? *given.mesh
                                       : generator->generate(dimension);
    });
  };
  const auto *source = dynamic_cast<const FileSource *>(generator.get());
  if (source != nullptr && !is_given) {
    on_first_rank(communicator, make_mesh);
    model.mesh = dealii::Utilities::MPI::broadcast(communicator, model.mesh);
    result.mesh_facts = dealii::Utilities::MPI::broadcast(communicator, source->facts());
  } else {
    collectively(communicator, make_mesh);
  }

  collectively(communicator, [&] {
    if (earlier != nullptr)
      result.mesh_facts = earlier->mesh_facts;
    if (earlier != nullptr && earlier->model.degree == 2)
      keys.degree = 2;
    model.notices = result.mesh_facts.notices;
    locate_errors(section, [&] { keys.choose_degree(source != nullptr); });
    if (model.degree == 1 && !result.mesh_facts.notice_at_degree_1.empty())
      model.notices.push_back(result.mesh_facts.notice_at_degree_1);
    prepare_case_mesh(section, dimension, dealii::Utilities::MPI::n_mpi_processes(communicator),
                      model);
  });
}

} // namespace tertium
