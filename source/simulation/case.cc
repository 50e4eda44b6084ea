#include "simulation/case.h"

#include <tertium/mesh/mesh_generator.h>

#include "base/text.h"
#include "mesh/mesh_tools.h"
#include "model/default_moduli.h"
#include "model/domain_reader.h"
#include "model/equations.h"
#include "model/geometry_keys.h"
#include "model/interface_keys.h"
#include "model/load_path.h"
#include "model/meshed_media.h"
#include "simulation/idle_keys.h"
#include "simulation/medium_control.h"

#include <algorithm>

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

StatedGeometries read_mesh(const Section &section, const GivenMesh &given, unsigned int dimension,
                           unsigned int n_ranks, Model &model) {
  MeshKeys keys(model);
  const bool is_given = given.mesh != nullptr || given.triangulation;
  std::unique_ptr<MeshGenerator> generator;
  if (is_given && !given.overrides) {
    section.read({&keys});
  } else {
    generator = section.select<MeshGenerator>("Source", section.has("File") ? "file" : "layers");
    section.read({&keys, generator.get()});
  }
  model.triangulation = given.triangulation;
  const auto *source = dynamic_cast<const FileSource *>(generator.get());
  try {
    model.mesh = given.triangulation ? given.triangulation.active_cells()
                 : is_given          ? *given.mesh
                                     : generator->generate(dimension);
    keys.choose_degree(source != nullptr);
  } catch (const ParameterError &error) {
    throw InputError(section.where(error.key), error.what());
  }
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
  const MeshFileFacts facts = source != nullptr ? source->facts() : MeshFileFacts();
  model.notices = facts.notices;
  return facts.geometries;
}

void read_observers(const Section &root, Case &result) {
  for (const Section &section : root.named_subsections("Probe"))
    result.probes.emplace_back(section, result.model.dimension());
  for (const Section &section : root.named_subsections("Postprocessor")) {
    auto plugin = section.select<Postprocessor>("Model", "");
    section.read({plugin.get()});
    result.postprocessors.push_back({section.name(), std::move(plugin),
                                     [section](const auto &key) { return section.where(key); }});
  }
}

} // namespace

void CaseKeys::declare_parameters(dealii::ParameterHandler &prm) {
  prm.add_parameter("Dimension", dimension, "2 or 3; see Geometry.",
                    dealii::Patterns::Integer(2, 3));
  prm.add_parameter("Plugin libraries", libraries, "Shared libraries with further plugins.",
                    file_list());
}

ParameterFile read_parameters(const Setup &setup) {
  ParameterFile file = setup.parameter_text
                           ? ParameterFile(*setup.parameter_text, setup.parameter_file)
                           : ParameterFile(setup.parameter_file);
  for (const std::string &assignment : setup.assignments)
    file.set(assignment);
  return file;
}

Case read_case(const ParameterFile &file, const GivenMesh &given, unsigned int n_ranks) {
  const Section root = file.root();
  root.allow_subsections(
      {"Mesh", "Periodic", "Loading", "Solver", "Output"},
      {"Solid", "Third medium", "Boundary", "Extension", "Probe", "Postprocessor"});
  Case result;
  Model &model = result.model;
  CaseKeys top;
  RadiationKeys radiation(model);
  GeometryKeys geometry;
  root.read({&top, &geometry, &radiation});
  for (const std::string &library : split_list(top.libraries))
    load_plugin_library(library, root.where("Plugin libraries"));
  check_plugin_names(root.where("Plugin libraries"));

  EquationKeys equations;
  MediumControlKeys control(model);
  root.subsection("Loading").read({&result.stepper, &equations});
  root.subsection("Solver").read({&result.linear_solver, &result.stepper.newton, &control});
  result.model.needs_whole_matrix = result.linear_solver.method() == LinearMethod::monolithic;
  root.subsection("Output").read({&result.output, &result.checkpoints});
  model.end_time = result.stepper.end_time;

  const StatedGeometries stated =
      read_mesh(root.subsection("Mesh"), given, top.dimension, n_ranks, model);
  geometry.apply_to(root, stated, model);
  read_domains(root, model);
  model.boundaries = read_boundaries(root, model.mesh);
  model.periodicity = read_periodicity(root.subsection("Periodic"), model.mesh);
  model.extensions = read_extensions(root, model.mesh);
  check_meshed_media(model);
  check_axisymmetry(model);
  equations.apply_to(root, model);
  settle_interfaces(model);
  choose_default_moduli(model);
  result.stepper.transient = model.transient;
  result.stepper.has_history = model.mechanical && model.has_history();
  result.stepper.starts_short = model.keeps_variables();
  if (result.stepper.controls_time() || result.stepper.controls_history())
    result.stepper.stops = find_load_stops(model, result.stepper.steps);
  note_idle_keys(root, result);
  read_observers(root, result);
  result.saved_text = file.saved_text();
  return result;
}

} // namespace tertium
